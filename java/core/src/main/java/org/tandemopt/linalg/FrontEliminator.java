package org.tandemopt.linalg;

/**
 * Eliminates what it safely can of a front, with 1x1 and 2x2 pivots. A pivot's growth is the largest multiplier that it
 * would produce. Pivots of small growth are taken first; worse ones only to avoid a delay, and only up to a limit.
 */
final class FrontEliminator {
    /** Any limit from 2 up finds a pivot in a front that has no border. */
    static final double SMALL_GROWTH = Tune.get("small", 100);

    /** The columns kept up to date pivot by pivot. The rest wait, and take all of a panel's pivots in one pass. */
    private static final int PANEL = (int) Tune.get("panel", 16);

    private final Front front;
    private final Pivots pivots;
    private int panelEnd;

    FrontEliminator(Front front, Pivots pivots) {
        this.front = front;
        this.pivots = pivots;
    }

    /** Leaves the candidates that must be delayed after the eliminated ones. Stops once the limit is exceeded. */
    void eliminate(double growthLimit, int negativeLimit) {
        panelEnd = 0;
        while (panelEnd < front.candidates && !pivots.inertia.exceeds(negativeLimit)) {
            int first = front.eliminated;
            panelEnd = Math.min(front.candidates, panelEnd + PANEL);
            eliminatePanel(SMALL_GROWTH);
            if (panelEnd == front.candidates && growthLimit > SMALL_GROWTH) {
                eliminatePanel(growthLimit);
            }
            while (panelEnd == front.size && front.eliminated < panelEnd) {
                // Only overflow leaves a row without a pivot here, and there is no later front to pass it to.
                front.columns[front.eliminated][front.eliminated] = 0;
                pivotOnOne();
            }
            SchurUpdate.apply(front, first, front.eliminated, panelEnd, front.size);
        }
    }

    private void eliminatePanel(double growthLimit) {
        int next = front.eliminated;
        int failures = 0;
        while (failures < panelEnd - front.eliminated) {
            if (tryPivot(growthLimit)) {
                failures = 0;
            } else if (++failures < panelEnd - front.eliminated) {
                next = next > front.eliminated && next + 1 < panelEnd ? next + 1 : front.eliminated + 1;
                front.swap(front.eliminated, next);
            }
        }
    }

    /** Tries the first remaining row alone, and then with the row of the panel that it is most strongly tied to. */
    private boolean tryPivot(double growthLimit) {
        int k = front.eliminated;
        double diagonal = Math.abs(front.columns[k][k]);
        double largest = front.largestBelow(k, k + 1);
        if (largest > diagonal * SMALL_GROWTH
                && k + 1 < panelEnd
                && tryWithPartner(Math.min(growthLimit, largest / diagonal))) {
            return true;
        }
        if (largest <= diagonal * growthLimit) {
            pivotOnOne();
            return true;
        }
        return false;
    }

    private boolean tryWithPartner(double growthLimit) {
        int k = front.eliminated;
        double[] column = front.columns[k];
        int partner = k + 1;
        for (int i = k + 2; i < panelEnd; i++) {
            if (Math.abs(column[i]) > Math.abs(column[partner])) {
                partner = i;
            }
        }
        if (column[partner] == 0) {
            return false;
        }
        double a = Math.abs(column[k]);
        double b = Math.abs(column[partner]);
        double c = Math.abs(front.columns[partner][partner]);
        double determinant = Math.abs(column[k] * front.columns[partner][partner] - b * b);
        double restOfFirst = front.largestBelow(k, partner + 1);
        double restOfSecond = front.largestBelow(partner, partner + 1);
        for (int i = k + 1; i < partner; i++) {
            restOfFirst = Math.max(restOfFirst, Math.abs(column[i]));
            restOfSecond = Math.max(restOfSecond, Math.abs(front.columns[i][partner]));
        }
        double blockGrowth = Math.max(c * restOfFirst + b * restOfSecond, b * restOfFirst + a * restOfSecond);
        if (determinant > 0.5 * b * b + Double.MIN_NORMAL && blockGrowth <= determinant * growthLimit) {
            front.swap(k + 1, partner);
            pivotOnTwo();
            return true;
        }
        if (Math.max(b, restOfSecond) <= c * growthLimit) {
            front.swap(k, partner);
            pivotOnOne();
            return true;
        }
        return false;
    }

    private void pivotOnOne() {
        int k = front.eliminated++;
        double[][] columns = front.columns;
        double[] column = columns[k];
        int[] variables = front.variables;
        double[] mass = pivots.mass;
        double inverse = pivots.addSingle(variables[k], column[k]);
        for (int i = k + 1; i < front.size; i++) {
            double entry = column[i];
            double multiplier = entry * inverse;
            columns[i][k] = entry;
            column[i] = multiplier;
            mass[variables[i]] += Math.abs(multiplier * entry);
        }
        SchurUpdate.apply(front, k, k + 1, k + 1, panelEnd);
    }

    private void pivotOnTwo() {
        int k = front.eliminated;
        front.eliminated += 2;
        double[][] columns = front.columns;
        double[] first = columns[k];
        double[] second = columns[k + 1];
        int[] variables = front.variables;
        double[] mass = pivots.mass;
        pivots.addBlock(variables[k], variables[k + 1], first[k], first[k + 1], second[k + 1]);
        double inverseA = pivots.inverseDiagonal[pivots.count - 2];
        double inverseB = pivots.inverseCoupling[pivots.count - 1];
        double inverseC = pivots.inverseDiagonal[pivots.count - 1];
        first[k + 1] = 0;
        for (int i = k + 2; i < front.size; i++) {
            double x = first[i];
            double y = second[i];
            columns[i][k] = x;
            columns[i][k + 1] = y;
            first[i] = x * inverseA + y * inverseB;
            second[i] = x * inverseB + y * inverseC;
            mass[variables[i]] += Math.abs(first[i] * x) + Math.abs(second[i] * y);
        }
        SchurUpdate.apply(front, k, k + 2, k + 2, panelEnd);
    }
}
