package org.tandemopt.examples;

import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Solution;
import org.tandemopt.solver.Tandem;

/**
 * Dafermos's traffic equilibrium, from callbacks: three roads lead out of town and two back, and opposing traffic slows
 * a road. Every road in use is as quick as any other in its direction.
 */
public final class Traffic {
    private static final int ROADS = 5;

    public static void main(String[] args) {
        double[] demand = {210, 120};
        ProblemBuilder builder = Problem.builder(ROADS)
                .variationalInequality((flow, time) -> {
                    time[0] = 10 * flow[0] + 5 * flow[3] + 1000;
                    time[1] = 15 * flow[1] + 5 * flow[4] + 950;
                    time[2] = 20 * flow[2] + 3000;
                    time[3] = 20 * flow[3] + 2 * flow[0] + 1000;
                    time[4] = 25 * flow[4] + flow[1] + 1300;
                })
                .constraints(demand, demand, (flow, served) -> {
                    served[0] = flow[0] + flow[1] + flow[2];
                    served[1] = flow[3] + flow[4];
                });
        for (int road = 0; road < ROADS; road++) {
            builder.bounds(road, 0, Double.POSITIVE_INFINITY);
        }

        Solution solution = Tandem.solve(builder.build());
        double[] times = solution.duals();
        System.out.printf("%s, time out %.1f, time back %.1f%n", solution.status(), times[0], times[1]);
        for (int road = 0; road < ROADS; road++) {
            System.out.printf("road %d carries %.3f%n", road + 1, solution.values()[road]);
        }
    }
}
