package org.tandemopt.internal.multistart;

import org.tandemopt.Problem;

/** The starting points of a multistart: first the problem's own, then an even spread over a box within its bounds. */
public final class Starts {
    private final double[] own;
    private final double[] lower;
    private final double[] upper;
    private final Halton sequence;

    public Starts(Problem problem, Search search) {
        own = problem.start();
        lower = new double[own.length];
        upper = new double[own.length];
        for (int j = 0; j < own.length; j++) {
            double below = problem.lowerBound(j);
            double above = problem.upperBound(j);
            double centre = Math.max(below, Math.min(above, own[j]));
            double reach = search.radius() * Math.max(1, Math.abs(centre));
            lower[j] = Double.isFinite(below) ? below : centre - reach;
            upper[j] = Double.isFinite(above) ? above : centre + reach;
        }
        sequence = new Halton(own.length, search.seed());
    }

    /** Returns the start with this zero-based number, which does not depend on how many there are. */
    public double[] get(int number) {
        if (number == 0) {
            return own.clone();
        }
        double[] point = sequence.point(number - 1);
        for (int j = 0; j < point.length; j++) {
            point[j] = lower[j] + point[j] * (upper[j] - lower[j]);
        }
        return point;
    }
}
