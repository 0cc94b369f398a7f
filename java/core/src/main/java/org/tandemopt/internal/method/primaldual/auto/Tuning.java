package org.tandemopt.internal.method.primaldual.auto;

import java.util.Set;
import java.util.stream.Stream;

/** The constants of {@code auto}, and the rules that are switched off. All sizes are in the standard form's units. */
record Tuning(Set<Rule> disabled) {
    /** Names rules to switch off, with commas between. It serves {@code benchmarks/ablate}, and is no API. */
    static final String PROPERTY = "org.tandemopt.without";

    static final Tuning ALL_RULES = new Tuning(Set.of());

    // The policy

    /** An infeasible attempt is given up after this many steps that lower neither its error nor its violation. */
    static final int PATIENCE = 100;

    static final double DAMPING = 1e-2;
    /** Beyond this size the damping would only hide that the problem is unbounded. */
    static final double LARGEST_DAMPED = 1e10;
    /** How far inside its bounds a cold start puts slacks, and variables that start at zero. */
    static final double WIDE_PUSH = 0.1;

    static final double STRICT_PUSH = 1e-4;
    static final double STRICT_BARRIER = 0.01;
    static final double RESTART_BARRIER = 0.1;
    /** Below this error chord steps pay, and no attempt is given up for its count of steps. */
    static final double NEAR_THE_END = 1e-3;
    /** Any attempt is given up after this many steps that change nothing. */
    static final int FROZEN_STEPS = 20;

    /** Once ρ is below this share of y, the violation is tested for a stationary point. */
    static final double NEGLIGIBLE_WEIGHT = 1e-4;

    // μ

    /** Up to this many bounds for each unit of the objective's slope, the barrier keeps its usual size. */
    static final double BOUNDS_PER_SLOPE = 10;

    static final double LONG_CORRECTED_STEP = 0.9;
    /** The last μ, as a share of the product that the stopping test allows. */
    static final double BARRIER_MARGIN = 0.05;
    /** μ falls at most quadratically, or else by this factor. */
    static final double FASTEST_LINEAR_FALL = 1e-3;
    /** μ stays above this share of the other residuals. Beyond {@link #FEW_BOUNDS} it is the gap that keeps its share. */
    static final double BARRIER_LEAD = 1e-4;

    static final double FEW_BOUNDS = 10;

    /** In its first choices, μ does not fall while the Hessian is shifted. */
    static final int EARLY_CHOICES = 3;

    /** Where the Hessian is shifted, the gap stays above this share of the objective's last fall. */
    static final double GAP_PER_FALL = 0.1;

    static final int MOST_CENTRALITY_CORRECTORS = 2;

    // σ

    static final double LOOSEST_PENALTY = 1e-4;
    static final double FIRST_STRICT_PENALTY = 1e-10;
    static final double STRICTEST_PENALTY = 1e-12;
    static final double STRICTEST_AT_ANY_SIZE = 1e-16;
    /** A first step that bounds cut to less than this gets the loosest σ. */
    static final double BLOCKED_STEP = 0.015;

    static final double FEW_ROWS = 10;

    // θ

    static final double DEEP_CUT = 0.01;
    static final int DEEP_CUTS_IN_A_ROW = 2;

    // After this many steps that gain nothing and yet move x by this share, θ rises to this multiple of their
    // curvature.
    static final int DRIFTING_STEPS = 5;
    static final double LEAST_DRIFT = 1e-10;
    static final double DRIFT_DAMPING = 10;

    /** A step this many times as long as x shows that rounding hid a singular matrix. */
    static final double ABSURD_STEP = 1e7;
    /** θ is then at least this multiple of √|F|. */
    static final double SINGULAR_SHIFT = 1e-6;

    // Jams

    static final double JAMMED_STEP = 0.1;
    static final int JAMMED_STEPS = 3;

    /** The share of the objective's predicted fall that counts as the cost of a jam. */
    static final double JAMMED_FALL = 0.1;

    // The line search

    static final double SUFFICIENT_DECREASE = 1e-4;
    static final int MOST_CUTS = 40;
    static final int MOST_CORRECTIONS = 4;
    static final double LONGEST_EXTENSION = 64;
    static final double MOST_MULTIPLIER_GROWTH = 1000;
    /** A bold step changes x by at most this multiple of its size, and any other by that size. */
    static final double LONGEST_STEP = 1000;
    /** With many rows, a step changes y by at most this multiple of its size. */
    static final double LONGEST_MULTIPLIER_STEP = 3;

    /** z stays within this factor of μ/t. */
    static final double DUAL_CORRIDOR = 1e10;
    /** Above this many rows that act, σ is so strict that the filter and the contraction test are needed. */
    static final int MANY_ROWS = 100;
    /** Bounds that cut a step to less than this call for correctors and projection. */
    static final double SHORT_STEP = 0.5;

    static final int MOST_PROJECTIONS = 6;
    /** The share of its distance that a projected variable keeps. */
    static final double PROJECTION_MARGIN = 0.01;
    /** A projected step must remove this multiple of the violation that the plain one would. */
    static final double PROJECTION_GAIN = 1.5;
    /** Relative to x. */
    static final double STEP_BELOW_NOISE = 1e-6;
    /** A slope that one step multiplies by less than this may have underflowed. */
    static final double VANISHED_SLOPE = 1e-9;
    /** A quadratic gains half its slope over a Newton step; a step that gains this share is extended. */
    static final double BETTER_THAN_QUADRATIC = 0.55;
    /** Caps on the violation, as multiples of the first one: without the filter, and with it. */
    static final double MOST_VIOLATION_GROWTH = 1e4;

    static final double FILTERED_VIOLATION_GROWTH = 100;
    /** In a strict attempt, the cap is this share of the rows' values. */
    static final double STRICT_VIOLATION = 0.1;

    // The filter

    static final int FILTER_MEMORY = 64;
    static final double FILTER_MARGIN = 1e-3;

    // The contraction test

    static final double NEAR_THE_ROWS = 1e-2;
    static final double LONGEST_CORRECTION = 0.5;

    // Second-order corrections

    static final double BOUNDARY_SHARE = 0.9;

    // Saddles

    static final int MOST_ESCAPES = 3;
    static final int INVERSE_ITERATIONS = 20;
    static final int MOST_ESCAPE_CUTS = 12;

    static Tuning fromSystemProperty() {
        String names = System.getProperty(PROPERTY);
        return names == null
                ? ALL_RULES
                : new Tuning(Set.copyOf(
                        Stream.of(names.split(",")).map(Rule::valueOf).toList()));
    }

    boolean uses(Rule rule) {
        return !disabled.contains(rule);
    }
}
