package org.tandemopt.internal.kkt;

import org.tandemopt.internal.kkt.LinearSystem.Verdict;

/**
 * Finds a shift θ that gives the assembled Newton system one positive eigenvalue for each variable and one negative for
 * each row, which makes its step one of descent. The search starts from the shift that last worked.
 */
public final class InertiaCorrection {
    private static final double FIRST_SHIFT = 1e-4;
    private static final double SMALLEST_SHIFT = 1e-20;
    private static final double LARGEST_SHIFT = 1e30;
    private static final int SMALL_RAISES = 4;
    private static final int MOST_DUAL_RAISES = 4;

    private static final int LEAST_SHIFTED_STEPS = 8;
    private static final int REJECTION_MEMORY = 3;
    private static final double PREDICTED_FALL = 2;

    private final boolean eager;
    private final boolean predicts;
    private final ConvexRegularization convex = new ConvexRegularization();
    private double lastShift;
    private int easyShifts;

    /** The steps in a row that needed a shift, and those since a positive shift last proved too small. */
    private int shiftedSteps;

    private int stepsSinceRejection;

    /** An eager search lets the shift fall faster while its first guess keeps sufficing, and rise faster when far off. */
    public InertiaCorrection(boolean eager) {
        this(eager, false);
    }

    private InertiaCorrection(boolean eager, boolean predicts) {
        this.eager = eager;
        this.predicts = predicts;
    }

    /**
     * An eager search that predicts the shift in a long nonconvex phase. While a positive shift has lately been too
     * small, it does not try θ = 0, and starts from half of the last shift instead of a third. An LP or a convex QP
     * needs no search; see {@link ConvexRegularization}.
     */
    public static InertiaCorrection predicting() {
        return new InertiaCorrection(true, true);
    }

    public void reset() {
        convex.reset();
        lastShift = 0;
        shiftedSteps = 0;
        stepsSinceRejection = 0;
        easyShifts = 0;
    }

    /** Makes the next search start higher, after a step that was too bold. */
    public void raise() {
        lastShift = Math.max(100 * lastShift, FIRST_SHIFT);
        easyShifts = 0;
    }

    /**
     * Factorises with θ at least {@code floor}. A δ that is lost in rounding is raised; the system knows both values.
     *
     * @return false if no shift is large enough
     */
    public boolean factorize(NewtonSystem system, double floor, double delta) {
        boolean predicted = predicts && shiftedSteps >= LEAST_SHIFTED_STEPS && stepsSinceRejection < REJECTION_MEMORY;
        double extra = predicted ? Math.max(SMALLEST_SHIFT, lastShift / PREDICTED_FALL) : 0;
        double dualShift = delta;
        int shifts = predicted ? 1 : 0;
        int dualRaises = 0;
        Verdict verdict;
        double least = Math.max(floor, convex.nextShift());
        while ((verdict = system.factorize(least + extra, dualShift)) != Verdict.EXPECTED) {
            if (predicts && convex.mend(system)) {
                return true;
            }
            boolean rowsAtFault = verdict == Verdict.TOO_FEW_NEGATIVE || (verdict == Verdict.SINGULAR && extra > 0);
            if (rowsAtFault && dualShift < 1e-6 && dualRaises++ < MOST_DUAL_RAISES) {
                dualShift = Math.max(100 * dualShift, 1e-14);
                continue;
            }
            extra = shifts++ == 0
                    ? firstGuess()
                    : extra * (lastShift == 0 || (eager && shifts > SMALL_RAISES) ? 100 : 8);
            if (extra > LARGEST_SHIFT) {
                return false;
            }
        }
        easyShifts = shifts == 1 ? easyShifts + 1 : 0;
        shiftedSteps = shifts > 0 ? shiftedSteps + 1 : 0;
        stepsSinceRejection = shifts > 1 ? 0 : stepsSinceRejection + 1;
        lastShift = shifts > 0 ? extra : lastShift;
        return true;
    }

    private double firstGuess() {
        if (lastShift == 0) {
            return FIRST_SHIFT;
        }
        int falls = eager ? 1 + Math.min(3, easyShifts / 2) : 1;
        return Math.max(SMALLEST_SHIFT, lastShift / Math.pow(3, falls));
    }
}
