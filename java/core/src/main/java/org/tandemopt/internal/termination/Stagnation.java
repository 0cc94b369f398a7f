package org.tandemopt.internal.termination;

/** Counts the steps since the iterates last got anywhere, by each measure. */
final class Stagnation {
    private static final int LONG_AGO = Integer.MAX_VALUE / 2;

    private double errorToHalve;
    private double violationToLower;
    private double objectiveToLower;
    private double lowestNearRows;
    private int sinceErrorHalved;
    private int sinceViolationFell;
    private int sinceObjectiveMoved;
    private int sinceDescent;

    void restart() {
        errorToHalve = Double.POSITIVE_INFINITY;
        violationToLower = Double.POSITIVE_INFINITY;
        objectiveToLower = Double.POSITIVE_INFINITY;
        lowestNearRows = Double.POSITIVE_INFINITY;
        sinceDescent = LONG_AGO;
    }

    /** Takes the next iterate's measures. A change of the objective counts if it exceeds {@code resolution}. */
    void follow(double error, double violation, double objective, double resolution) {
        sinceErrorHalved++;
        sinceViolationFell++;
        sinceObjectiveMoved++;
        sinceDescent++;
        if (error < errorToHalve / 2) {
            errorToHalve = error;
            sinceErrorHalved = 0;
        }
        if (violation < 0.99 * violationToLower) {
            violationToLower = violation;
            sinceViolationFell = 0;
        }
        if (!(Math.abs(objective - objectiveToLower) <= resolution)) {
            objectiveToLower = objective;
            sinceObjectiveMoved = 0;
        }
    }

    /** Follows {@link #follow} if the rows nearly hold. Steps along curved rows can descend for long without meeting them. */
    void followNearRows(double objective, double leastDescent) {
        if (objective < lowestNearRows - leastDescent) {
            lowestNearRows = objective;
            sinceDescent = 0;
        }
    }

    /** The steps since the error halved or the objective reached a new low near the rows. */
    int aimlessSteps() {
        return Math.min(sinceErrorHalved, sinceDescent);
    }

    int sinceErrorHalved() {
        return sinceErrorHalved;
    }

    /** The steps since the error halved or the objective moved. */
    int settledSteps() {
        return Math.min(sinceErrorHalved, sinceObjectiveMoved);
    }

    /** The steps since the error halved or the violation fell. */
    int fruitlessSteps() {
        return Math.min(sinceErrorHalved, sinceViolationFell);
    }
}
