package org.tandemopt;

/** Why a solve stopped. {@link Solution#quality()} answers the other question: what the returned point is. */
public enum Status {
    /** The point satisfies the first-order conditions within the tolerances, in the user's own units. */
    OPTIMAL,
    /** The violation has a local minimum above zero here, or bounds cross. Another start may be feasible. */
    LOCALLY_INFEASIBLE,
    /** The objective improves without limit along feasible points. */
    UNBOUNDED,
    /** {@link Option#MAX_ITERATIONS} was reached. */
    ITERATION_LIMIT,
    /** {@link Option#TIME_LIMIT} was reached. */
    TIME_LIMIT,
    /** The solve was cancelled, or its thread interrupted. */
    CANCELLED,
    /** A function or derivative was not finite, and no nearby point helped. The message names it. */
    EVALUATION_ERROR,
    /** The method could make no more progress. */
    STALLED,
    /** A factorisation needed more native memory than there is, or than {@link Option#MAX_NATIVE_MEMORY} allows. */
    OUT_OF_MEMORY
}
