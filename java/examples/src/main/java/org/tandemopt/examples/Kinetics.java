package org.tandemopt.examples;

import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.util.function.IntFunction;
import org.tandemopt.Solution;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Tandem;

/** Estimates the rate constants of the reactions A → B → C from measurements of B, by collocation. */
public final class Kinetics {
    /** B at times 0.5, 1, ... 5: the exact solution for k1 = 1.3 and k2 = 0.4, to three decimals. */
    private static final double[] MEASURED = {0.429, 0.575, 0.587, 0.542, 0.475, 0.406, 0.341, 0.284, 0.235, 0.193};

    /** Radau collocation of order three, with points at a third of each element and at its end. */
    private static final double[][] RADAU = {{5.0 / 12, -1.0 / 12}, {3.0 / 4, 1.0 / 4}};

    private static final int ELEMENTS_PER_SAMPLE = 5;
    private static final int ELEMENTS = ELEMENTS_PER_SAMPLE * MEASURED.length;
    private static final double WIDTH = 0.5 / ELEMENTS_PER_SAMPLE;

    public static void main(String[] args) {
        Model model = new Model("kinetics");
        Variable k1 = model.variable("k1").lowerBound(0).start(1);
        Variable k2 = model.variable("k2").lowerBound(0).start(1);
        Variables a = model.variables("a", 2 * ELEMENTS + 1).start(0.5);
        Variables b = model.variables("b", 2 * ELEMENTS + 1).start(0.5);
        a.get(0).fix(1);
        b.get(0).fix(0);

        collocate(model, "da/dt", a, p -> k1.times(a.get(p)).unaryMinus());
        collocate(model, "db/dt", b, p -> k1.times(a.get(p)).minus(k2.times(b.get(p))));
        IntFunction<Expression> predicted = s -> b.get(2 * ELEMENTS_PER_SAMPLE * (s + 1));
        model.minimize(sumOfSquares(MEASURED.length, s -> predicted.apply(s).minus(MEASURED[s])));

        Solution fit = Tandem.solve(model);
        System.out.printf("%s, k1 %.4f, k2 %.4f%n", fit.status(), fit.value(k1), fit.value(k2));
    }

    /** Requires y' = rate. Element e starts at point 2e, and its collocation points are the next two. */
    private static void collocate(Model model, String name, Variables y, IntFunction<Expression> rate) {
        model.constraintGrid(name, ELEMENTS, 2, (e, i) -> {
            Expression slope = sum(2, j -> rate.apply(2 * e + 1 + j).times(RADAU[i][j]));
            return y.get(2 * e + 1 + i).equalTo(y.get(2 * e).plus(slope.times(WIDTH)));
        });
    }
}
