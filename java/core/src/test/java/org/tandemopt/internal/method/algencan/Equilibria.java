package org.tandemopt.internal.method.algencan;

import static org.tandemopt.model.Expressions.dot;
import static org.tandemopt.model.Expressions.sum;

import java.util.function.Consumer;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;

/** Variational inequalities with known answers. */
@SuppressWarnings("ImmutableEnumChecker") // Nothing changes what the constants hold.
enum Equilibria {
    /** Monotone but no gradient, so that projection steps circle. */
    ROTATION(
            model -> affine(
                    model,
                    model.variables("x", 2).bounds(-1, 1).start(1),
                    new double[][] {{0, 1}, {-1, 0}},
                    -0.5,
                    0.25),
            new double[] {0.25, 0.5}),
    TRAFFIC(Equilibria::traffic, new double[] {120, 90, 0, 70, 50}),
    KOJIMA_SHINDO(Equilibria::kojimaShindo, new double[] {1, 0, 3, 0}, new double[] {Math.sqrt(6) / 2, 0, 0, 0.5}),
    DISC(Equilibria::disc, new double[] {0.6, 0.8}),
    DUPLICATED_ROW(Equilibria::duplicatedRow, new double[] {0.75, 0.25, 0}),
    /** The five firms of Murphy, Sherali and Soyster. */
    COURNOT(Equilibria::cournot, new double[] {36.932511, 41.818142, 43.706579, 42.659240, 39.178953});

    final double[][] answers;
    private final Consumer<Model> definition;

    Equilibria(Consumer<Model> definition, double[]... answers) {
        this.definition = definition;
        this.answers = answers;
    }

    Model model() {
        Model model = new Model(name());
        definition.accept(model);
        return model;
    }

    private static void affine(Model model, Variables x, double[][] matrix, double... constants) {
        model.variationalInequality(x, k -> dot(matrix[k], x).plus(constants[k]));
    }

    private static void traffic(Model model) {
        Variables x = model.variables("x", 5).lowerBound(0).start(70, 70, 70, 60, 60);
        double[][] matrix = {{10, 0, 0, 5, 0}, {0, 15, 0, 0, 5}, {0, 0, 20, 0, 0}, {2, 0, 0, 20, 0}, {0, 1, 0, 0, 25}};
        affine(model, x, matrix, 1000, 950, 3000, 1000, 1300);
        model.constraint("out", sum(3, x::get).equalTo(210));
        model.constraint("back", sum(3, 5, x::get).equalTo(120));
    }

    private static void kojimaShindo(Model model) {
        Variables x = model.variables("x", 4).lowerBound(0).start(1);
        double[][] squares = {{3, 2, 2}, {2, 0, 1}, {3, 1, 2}, {1, 0, 3}};
        double[][] linear = {{0, 0, 1, 3}, {1, 0, 10, 2}, {0, 0, 2, 9}, {0, 0, 2, 3}};
        double[] constants = {6, 2, 9, 3};
        Expression[] terms = {
            x.get(0).squared(), x.get(0).times(x.get(1)), x.get(1).squared()
        };
        model.variationalInequality(
                x,
                k -> sum(3, t -> terms[t].times(squares[k][t]))
                        .plus(dot(linear[k], x))
                        .minus(constants[k]));
    }

    private static void disc(Model model) {
        Variables x = model.variables("x", 2);
        affine(model, x, new double[][] {{1, 1}, {-1, 1}}, -2.6, -1.8);
        model.constraint("disc", x.get(0).squared().plus(x.get(1).squared()).atMost(1));
    }

    private static void duplicatedRow(Model model) {
        Variables x = model.variables("x", 3).lowerBound(0);
        affine(model, x, new double[][] {{2, 1, 0}, {-1, 2, 1}, {0, -1, 2}}, -3, -1, 2);
        model.constraint("once", sum(x).equalTo(1));
        model.constraint("twice", sum(x).times(2).equalTo(2));
    }

    private static void cournot(Model model) {
        Variables q = model.variables("q", 5).lowerBound(0).start(10);
        Expression total = sum(q);
        Expression price = total.div(5000).pow(-1 / 1.1);
        model.variationalInequality(
                q,
                k -> q.get(k)
                        .div(5)
                        .pow(1 / (1.2 - 0.1 * k))
                        .plus(10 - 2 * k)
                        .minus(price)
                        .plus(q.get(k).times(price).div(total.times(1.1))));
    }
}
