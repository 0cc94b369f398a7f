package org.tandemopt.linalg;

/** The signs of a factorisation's pivots. A factoriser fills one in, so that factorising allocates nothing. */
public final class Inertia {
    private int positive;
    private int negative;
    private int zero;
    private boolean doubtful;

    public int positive() {
        return positive;
    }

    public int negative() {
        return negative;
    }

    /** The pivots that could not be told from rounding error. */
    public int zero() {
        return zero;
    }

    /** The pivots counted, which are fewer than the rows if the factorisation stopped early. */
    public int total() {
        return positive + negative + zero;
    }

    /** Whether pivots were perturbed or swamped by growth, so that only an accurate solve can confirm the counts. */
    public boolean isDoubtful() {
        return doubtful;
    }

    public void clear() {
        positive = 0;
        negative = 0;
        zero = 0;
        doubtful = false;
    }

    public void add(int positives, int negatives, int zeros) {
        positive += positives;
        negative += negatives;
        zero += zeros;
    }

    /** Counts one pivot by its sign. */
    public void addPivot(double pivot) {
        if (pivot > 0) {
            positive++;
        } else if (pivot < 0) {
            negative++;
        } else {
            zero++;
        }
    }

    /** Counts the eigenvalues of a 2x2 pivot. */
    public void addBlock(double determinant, double trace) {
        addPivot(trace == 0 && determinant < 0 ? 1 : trace);
        addPivot(trace == 0 ? determinant : Math.signum(trace) * determinant);
    }

    public void doubt() {
        doubtful = true;
    }

    /** Whether it is already certain that more than {@code limit} eigenvalues are negative. */
    boolean exceeds(int limit) {
        return negative > limit && !doubtful;
    }

    @Override
    public String toString() {
        return "(" + positive + ", " + negative + ", " + zero + (doubtful ? ")?" : ")");
    }
}
