package org.tandemopt.examples;

import java.util.Arrays;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Sparsity;
import org.tandemopt.solver.Tandem;

/** A problem from callbacks: the distribution of greatest entropy for a die whose throws average 4.5. */
public final class LoadedDie {
    private static final int FACES = 6;

    public static void main(String[] args) {
        double[] totalAndMean = {1, 4.5};
        int[] diagonal = {0, 1, 2, 3, 4, 5};
        Problem problem = Problem.builder(FACES)
                .bounds(filled(0), filled(1))
                .start(filled(1.0 / FACES))
                .maximize(p -> -Arrays.stream(p).map(q -> q * Math.log(q)).sum())
                .gradient((p, gradient) -> Arrays.setAll(gradient, i -> -Math.log(p[i]) - 1))
                .constraints(totalAndMean, totalAndMean, (p, rows) -> {
                    for (int i = 0; i < FACES; i++) {
                        rows[0] += p[i];
                        rows[1] += (i + 1) * p[i];
                    }
                })
                .jacobian(Sparsity.dense(2, FACES), (p, entries) -> {
                    for (int i = 0; i < FACES; i++) {
                        entries[i] = 1;
                        entries[FACES + i] = i + 1;
                    }
                })
                .hessian(Sparsity.of(diagonal, diagonal), (p, objectiveWeight, rowWeights, entries) -> {
                    Arrays.setAll(entries, i -> -objectiveWeight / p[i]); // Linear rows add nothing.
                })
                .build();

        Solution solution = Tandem.solve(problem);
        System.out.printf("%s, entropy %.5f%n", solution.status(), solution.objective());
        System.out.printf("chance of a six %.5f%n", solution.values()[5]);
        System.out.printf("entropy per unit of mean %.5f%n", solution.duals()[1]);
    }

    private static double[] filled(double value) {
        double[] array = new double[FACES];
        Arrays.fill(array, value);
        return array;
    }
}
