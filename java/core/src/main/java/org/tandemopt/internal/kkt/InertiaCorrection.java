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

    private final boolean eager;
    private double lastShift;
    private int easyShifts;

    /** An eager search lets the shift fall faster while its first guess keeps sufficing, and rise faster when far off. */
    public InertiaCorrection(boolean eager) {
        this.eager = eager;
    }

    public void reset() {
        lastShift = 0;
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
        double extra = 0;
        double dualShift = delta;
        int shifts = 0;
        int dualRaises = 0;
        Verdict verdict;
        while ((verdict = system.factorize(floor + extra, dualShift)) != Verdict.EXPECTED) {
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
