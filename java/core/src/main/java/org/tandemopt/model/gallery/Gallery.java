package org.tandemopt.model.gallery;

import static org.tandemopt.model.Expressions.exp;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.util.function.IntFunction;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Expressions;
import org.tandemopt.model.GridFunction;
import org.tandemopt.model.Model;
import org.tandemopt.model.VariableGrid;
import org.tandemopt.model.Variables;

/** Scalable models. Each has the smallest size of its kind with at least the requested number of variables. */
public final class Gallery {
    private Gallery() {}

    /** Swings a pendulum to rest with a bounded torque, by the trapezoidal rule. Its KKT matrix is banded. */
    public static Model optimalControl(int variableCount) {
        int points = Math.max(2, (variableCount + 2) / 3);
        double h = 10.0 / (points - 1);
        Model model = new Model("pendulum");
        Variables angle = model.variables("angle", points);
        Variables speed = model.variables("speed", points);
        Variables torque = model.variables("torque", points).bounds(-0.5, 0.5);
        angle.get(0).fix(2);
        speed.get(0).fix(0);
        IntFunction<Expression> acceleration = k -> torque.get(k).minus(sin(angle.get(k)));
        model.minimize(sum(sumOfSquares(angle), sumOfSquares(speed), sumOfSquares(torque))
                .times(h));
        trapezoidalRule(model, "turn", angle, speed::get, h);
        trapezoidalRule(model, "push", speed, acceleration, h);
        return model;
    }

    private static void trapezoidalRule(Model model, String name, Variables y, IntFunction<Expression> rate, double h) {
        model.constraints(
                name,
                y.size() - 1,
                k -> y.get(k + 1)
                        .minus(y.get(k))
                        .equalTo(rate.apply(k).plus(rate.apply(k + 1)).times(h / 2)));
    }

    /**
     * Heats a square plate towards a target temperature: the state y obeys -Δy + y³ = u and is zero on the edge, and
     * the control u is bounded. Its KKT matrix fills in as a 2D mesh does.
     */
    public static Model ellipticControl(int variableCount) {
        int n = Math.max(1, (int) Math.ceil(Math.sqrt(variableCount / 2.0)));
        double h = 1.0 / (n + 1);
        Model model = new Model("plate");
        VariableGrid y = model.variableGrid("y", n, n);
        VariableGrid u = model.variableGrid("u", n, n).bounds(-30, 30);
        GridFunction<Expression> state =
                (i, j) -> i < 0 || j < 0 || i == n || j == n ? Expressions.constant(0) : y.get(i, j);
        Expression misfit = sum(n, i -> sumOfSquares(n, j -> y.get(i, j).minus(target((i + 1) * h, (j + 1) * h))));
        model.minimize(misfit.plus(sumOfSquares(u.flat()).times(1e-3)).times(h * h / 2));
        model.constraintGrid(
                "heat",
                n,
                n,
                (i, j) -> y.get(i, j)
                        .times(4)
                        .minus(sum(
                                state.apply(i - 1, j),
                                state.apply(i + 1, j),
                                state.apply(i, j - 1),
                                state.apply(i, j + 1)))
                        .equalTo(u.get(i, j).minus(y.get(i, j).pow(3)).times(h * h)));
        return model;
    }

    private static double target(double s, double t) {
        return 3 * Math.sin(Math.PI * s) * Math.sin(Math.PI * t) + Math.sin(2 * Math.PI * s);
    }

    /** Lukšan and Vlček's problem 5.1: the chained Rosenbrock function under trigonometric-exponential equations. */
    public static Model luksanVlcek(int variableCount) {
        int n = Math.max(3, variableCount);
        Model model = new Model("luksan-vlcek");
        Variables x = model.variables("x", n).start(k -> k % 2 == 0 ? -1.2 : 1);
        model.minimize(sum(
                n - 1,
                k -> x.get(k)
                        .squared()
                        .minus(x.get(k + 1))
                        .squared()
                        .times(100)
                        .plus(x.get(k).minus(1).squared())));
        model.constraints("c", n - 2, k -> {
            Expression a = x.get(k);
            Expression b = x.get(k + 1);
            Expression c = x.get(k + 2);
            return sum(b.pow(3).times(3), c.times(2), sin(b.minus(c)).times(sin(b.plus(c))), b.times(4))
                    .minus(a.times(exp(a.minus(b))))
                    .equalTo(8);
        });
        return model;
    }
}
