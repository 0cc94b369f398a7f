package org.tandemopt.internal.method.gillrobinson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sqrt;
import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameters;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Solver;
import org.tandemopt.solver.Tandem;

class WarmSqpTest {
    private static final Options SQP = Options.defaults().withMethod(Method.PDSQP);
    private static final int N = 100;
    private static final int CHANGES = 15;

    private final Model model = new Model();

    @Test
    void aPendulumWithBoundedTorqueAndSpeed() {
        double[] nominal = {2, 1, 0.8};
        Parameters p = model.parameters("p", nominal);
        Variables angle = model.variables("angle", N + 1);
        Variables speed = model.variables("speed", N + 1);
        Variables torque = model.variables("torque", N).bounds(-0.5, 0.5);
        model.minimize(sum(sumOfSquares(angle), sumOfSquares(speed), sumOfSquares(torque)));
        model.constraint(angle.get(0).equalTo(p.get(0)));
        speed.get(0).fix(0);
        IntFunction<Expression> force =
                k -> torque.get(k).minus(sin(angle.get(k)).times(p.get(1)));
        model.constraints("turn", N, k -> rate(angle, k, 0.1).equalTo(speed.get(k + 1)));
        model.constraints("push", N, k -> rate(speed, k, 0.1).equalTo(force.apply(k)));
        model.constraints("limit", N, k -> speed.get(k + 1).atMost(p.get(2)));

        assertFewIterationsAfterChanges(p, nominal);
    }

    @Test
    void aChainThatRestsOnTheFloor() {
        double[] nominal = {4, 3};
        Parameters p = model.parameters("p", nominal);
        Variables height = model.variables("height", N + 1).lowerBound(0.5).start(k -> 1 + Math.pow(1.4 * k / N, 2));
        IntFunction<Expression> arc =
                k -> sqrt(rate(height, k, 1.0 / N).squared().plus(1)).div(N);
        model.minimize(sum(N, k -> height.get(k).plus(height.get(k + 1)).times(arc.apply(k))));
        height.get(0).fix(1);
        model.constraint(height.get(N).equalTo(p.get(1)));
        model.constraint(sum(N, arc).equalTo(p.get(0).times(0.8)));

        assertFewIterationsAfterChanges(p, nominal);
    }

    private static Expression rate(Variables x, int k, double h) {
        return x.get(k + 1).minus(x.get(k)).div(h);
    }

    /** Each parameter moves by 1%, up or down. */
    private void assertFewIterationsAfterChanges(Parameters parameters, double[] nominal) {
        SplittableRandom random = new SplittableRandom(3);
        double[] values = nominal.clone();
        int[] iterations = new int[CHANGES];
        try (Solver solver = Solver.of(model, SQP)) {
            assertThat(solver.solve().status()).isEqualTo(Status.OPTIMAL);
            assertThat(solver.resolve().iterations()).isZero();
            for (int k = 0; k < CHANGES; k++) {
                Arrays.setAll(values, j -> values[j] * (random.nextBoolean() ? 1.01 : 0.99));

                Solution warm = solver.set(parameters, values).resolve();

                assertThat(warm.status()).isEqualTo(Status.OPTIMAL);
                assertThat(warm.objective())
                        .isCloseTo(Tandem.solve(solver.problem(), SQP).objective(), withinPercentage(1e-4));
                iterations[k] = warm.iterations();
            }
        }
        Arrays.sort(iterations);
        assertThat(iterations[CHANGES / 2]).isBetween(1, 3);
    }
}
