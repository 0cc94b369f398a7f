package org.tandemopt.linalg;

/**
 * Eliminates what it safely can of a front, two rows at a time where possible. A pivot's growth bounds the multipliers
 * that it would produce in the equilibrated matrix. Pivots of small growth are taken first; worse ones only to avoid a
 * delay, and only up to a limit.
 */
final class FrontEliminator {
    /** Any limit from 2 up finds a pivot in a front that has no border. */
    static final double SMALL_GROWTH = Tune.get("small", 100);

    private static final int PANEL = (int) Tune.get("panel", 16);

    private final Front front;
    private final Pivots pivots;
    private final LowerFactor lower;
    private final SchurUpdate update;

    /** The rows from here on are up to date, and pivots are sought among them. */
    private int panelStart;

    FrontEliminator(Front front, Pivots pivots, LowerFactor lower, Team team) {
        this.front = front;
        this.pivots = pivots;
        this.lower = lower;
        update = new SchurUpdate(front, team);
    }

    /** Leaves the rows that must be delayed after the border. Stops once the limit on negative pivots is exceeded. */
    void eliminate(double growthLimit, int negativeLimit) {
        panelStart = front.active;
        do {
            panelStart = front.isPacked() ? front.border : Math.max(front.border, panelStart - PANEL);
            eliminatePanel(panelStart == front.border ? growthLimit : SMALL_GROWTH);
            update.applyToRest(panelStart);
        } while (panelStart > front.border && !pivots.inertia.exceeds(negativeLimit));
    }

    private void eliminatePanel(double growthLimit) {
        while (front.active > panelStart) {
            int last = front.active - 1;
            boolean asPlanned = last > panelStart ? tryBlock(last - 1, SMALL_GROWTH) : trySingle(last, growthLimit);
            if (!asPlanned && !search(SMALL_GROWTH) && !search(growthLimit)) {
                if (panelStart > 0) {
                    return;
                }
                // Only overflow leaves a row without a pivot here, and there is no later front to pass it to.
                pivots.takeSingle(front.variables[last], 0);
                finishStep(1);
            }
        }
    }

    /** Brings each row of the panel to the end in turn, until one of them gives a pivot. */
    private boolean search(double growthLimit) {
        int last = front.active - 1;
        for (int row = last; row >= panelStart; row--) {
            front.swap(row, last);
            if (tryLastRow(growthLimit)) {
                return true;
            }
        }
        return false;
    }

    /** Tries the last row alone, and with the row of the panel that it is most strongly tied to. */
    private boolean tryLastRow(double growthLimit) {
        int last = front.active - 1;
        double growth = largestBeside(last) / Math.abs(scaled(last, last));
        int partner = growth > SMALL_GROWTH ? strongestPartner() : -1;
        double limit = Math.min(growthLimit, growth);
        return (partner >= 0 && (tryBlock(partner, limit) || trySingle(partner, limit)))
                || (!(growth > growthLimit) && trySingle(last, growthLimit));
    }

    private int strongestPartner() {
        int last = front.active - 1;
        int partner = -1;
        double strongest = 0;
        for (int row = panelStart; row < last; row++) {
            double coupling = Math.abs(scaled(last, row));
            if (coupling > strongest) {
                strongest = coupling;
                partner = row;
            }
        }
        return partner;
    }

    private boolean trySingle(int row, double growthLimit) {
        double pivot = scaled(row, row);
        if (!(largestBeside(row) <= Math.abs(pivot) * growthLimit)) {
            return false;
        }
        pivots.takeSingle(front.variables[row], pivot);
        front.swap(row, front.active - 1);
        finishStep(1);
        return true;
    }

    /** Tries the last row together with another, which it leaves next to it. */
    private boolean tryBlock(int partner, double growthLimit) {
        int first = front.active - 1;
        int second = first - 1;
        double a = scaled(first, first);
        double b = scaled(first, partner);
        double c = scaled(partner, partner);
        double determinant = Math.abs(a * c - b * b);
        if (!(determinant > 0.5 * b * b + Double.MIN_NORMAL)) {
            return false;
        }
        front.swap(partner, second);
        if (!(blockGrowth(Math.abs(a), Math.abs(b), Math.abs(c)) <= determinant * growthLimit)) {
            front.swap(partner, second);
            return false;
        }
        pivots.takeBlock(front.variables[first], front.variables[second], a, b, c);
        finishStep(2);
        return true;
    }

    /** The growth of the last two rows as a block, times the magnitude of its determinant. */
    private double blockGrowth(double a, double b, double c) {
        int second = front.active - 2;
        double[] u = front.rows[second + 1];
        double[] v = front.rows[second];
        int uAt = front.offsets[second + 1];
        int vAt = front.offsets[second];
        int[] variables = front.variables;
        double[] scale = pivots.scale;
        long uBits = 0;
        long vBits = 0;
        for (int j = 0; j < second; j++) {
            double weight = scale[variables[j]];
            uBits = Math.max(uBits, magnitudeBits(u[uAt + j] * weight));
            vBits = Math.max(vBits, magnitudeBits(v[vAt + j] * weight));
        }
        double uLargest = Double.longBitsToDouble(uBits) * scale[variables[second + 1]];
        double vLargest = Double.longBitsToDouble(vBits) * scale[variables[second]];
        return Math.max(c * uLargest + b * vLargest, b * uLargest + a * vLargest);
    }

    /** The largest scaled magnitude in a row and its column, off the diagonal. */
    private double largestBeside(int row) {
        double[] values = front.rows[row];
        int at = front.offsets[row];
        double[] scale = pivots.scale;
        long largest = 0;
        for (int j = 0; j < row; j++) {
            largest = Math.max(largest, magnitudeBits(values[at + j] * scale[front.variables[j]]));
        }
        for (int i = row + 1; i < front.active; i++) {
            largest = Math.max(largest, magnitudeBits(front.get(i, row) * scale[front.variables[i]]));
        }
        return Double.longBitsToDouble(largest) * scale[front.variables[row]];
    }

    /** These order as the magnitudes do, with NaN above all, and compare without a branch. */
    static long magnitudeBits(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    private double scaled(int row, int column) {
        return front.get(row, column) * pivots.scale[front.variables[row]] * pivots.scale[front.variables[column]];
    }

    private void finishStep(int rows) {
        int first = front.active - 1;
        front.active -= rows;
        lower.append(front, first, pivots, update.nextMultipliers());
        update.applyToPanel(first, panelStart);
    }
}
