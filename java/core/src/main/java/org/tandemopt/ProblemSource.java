package org.tandemopt;

/** Anything that can be solved: a {@link Problem}, or a description that compiles to one. */
public interface ProblemSource {
    /** Returns an immutable snapshot of the problem as it stands. */
    Problem toProblem();
}
