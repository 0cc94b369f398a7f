package org.tandemopt.solver;

import static org.tandemopt.model.Expressions.dot;
import static org.tandemopt.model.Expressions.sum;

import java.util.function.BiConsumer;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.Variables;

/** Problems with complementarity rows, under their names in Leyffer's MacMPEC, with their least objectives. */
@SuppressWarnings("ImmutableEnumChecker") // Nothing changes what the constants hold.
enum Mpec {
    JR1(0.5, 2, (model, z) -> {
        z.get(0).lowerBound(Double.NEGATIVE_INFINITY);
        model.minimize(distance(z, 1, 0));
        model.complementarity("pair", z.get(1), z.get(1).minus(z.get(0)));
    }),
    JR2(0.5, 2, (model, z) -> {
        z.get(0).lowerBound(Double.NEGATIVE_INFINITY);
        model.minimize(distance(z, 0, 1));
        model.complementarity("pair", z.get(1), z.get(1).minus(z.get(0)));
    }),
    KTH1(0, 2, (model, z) -> onAxes(model, z.start(0, 1), sum(z))),
    KTH2(
            0,
            2,
            (model, z) ->
                    onAxes(model, z.start(1, 0), z.get(0).plus(z.get(1).minus(1).squared()))),
    /** The origin is a maximum, and the diagonal leads to it. */
    SCHOLTES3(
            0.5, 2, (model, z) -> onAxes(model, z.start(1e-4), distance(z, 1, 1).div(2))),
    /** The minimum is not strongly stationary. */
    SCHOLTES4(0, 3, (model, z) -> {
        z.start(0, 1, 0).get(2).lowerBound(Double.NEGATIVE_INFINITY);
        onAxes(model, z, dot(new double[] {1, 1, -1}, z));
        model.constraints("roof", 2, k -> z.get(2).atMost(z.get(k).times(4)));
    }),
    /** One variable belongs to two pairs. */
    SCHOLTES5(1, 3, (model, z) -> {
        model.minimize(distance(z.start(1), 1, 2, -1));
        model.complementarity("first", z.get(2), z.get(0));
        model.complementarity("second", z.get(2), z.get(1));
    }),
    RALPH1(0, 2, (model, z) -> {
        model.minimize(dot(new double[] {2, -1}, z));
        model.complementarity("pair", z.get(1), z.get(1).minus(z.get(0)));
    }),
    /** A small penalty leaves it unbounded. */
    RALPH2(
            0,
            2,
            (model, z) -> onAxes(
                    model,
                    z.start(1),
                    distance(z, 0, 0).minus(z.get(0).times(z.get(1)).times(4)))),
    SCALE1(
            1,
            2,
            (model, z) -> onAxes(
                    model,
                    z,
                    z.get(0)
                            .times(100)
                            .minus(1)
                            .squared()
                            .plus(z.get(1).minus(1).squared()))),
    BARD1(17, 5, (model, z) -> {
        model.minimize(
                z.get(0).minus(5).squared().plus(z.get(1).times(2).plus(1).squared()));
        model.constraint("follower", dot(new double[] {-1.5, 2, 1, -0.5, 1}, z).equalTo(2));
        model.complementarity(
                "first", z.get(2), z.get(0).times(3).minus(z.get(1)).minus(3));
        model.complementarity(
                "second", z.get(3), z.get(1).div(2).minus(z.get(0)).plus(4));
        model.complementarity(
                "third", z.get(4), z.get(0).plus(z.get(1)).unaryMinus().plus(7));
    }),
    GAUVIN(20, 3, (model, z) -> {
        z.start(7.5, 0, 1).get(0).upperBound(15);
        model.minimize(distance(z, 0, 10));
        model.complementarity(
                "follower", z.get(1), dot(new double[] {4, 8, 1}, z).minus(120));
        model.complementarity(
                "budget", z.get(2), dot(new double[] {-1, -1, 0}, z).plus(20));
    }),
    DESILVA(-1, 2, (model, x) -> {
        Variables y = model.variables("y", 2);
        Variables l = model.variables("l", 2).lowerBound(0);
        model.minimize(distance(x.upperBound(2), 1, 1).plus(distance(y, 0, 0)).minus(2));
        model.constraints(
                "follower",
                2,
                k -> y.get(k).plus(y.get(k).minus(1).times(l.get(k))).equalTo(x.get(k)));
        model.complementarities(
                "disc", l, k -> y.get(k).minus(1).squared().unaryMinus().plus(0.25));
    }),
    STACKELBERG1(-9800.0 / 3, 3, (model, z) -> {
        model.minimize(
                z.get(0).upperBound(200).times(z.get(0).plus(z.get(1)).div(2).minus(95)));
        model.constraint("follower", dot(new double[] {0.5, 2, -1}, z).equalTo(100));
        model.complementarity("pair", z.get(2), z.get(1));
    }),
    OUTRATA31(3.2077, 4, (model, x) -> {
        Variable y = model.variable("y").bounds(0, 10);
        Expression twice = x.get(3).times(2).plus(1);
        Expression[] rows = {
            twice.plus(y.times(0.2))
                    .times(x.get(0))
                    .minus(y.times(1.333))
                    .minus(x.get(2).times(0.333))
                    .minus(3),
            twice.plus(y.times(0.1)).times(x.get(1)).minus(y).plus(x.get(2)),
            x.get(0).times(0.333).minus(x.get(1)).minus(y.times(0.1)).plus(1),
            y.times(0.1).minus(distance(x, 0, 0)).plus(9)
        };
        model.minimize(distance(x, 3, 4).div(2));
        model.complementarities("pairs", x, k -> rows[k]);
    });

    final double minimum;
    private final int size;
    private final BiConsumer<Model, Variables> definition;

    Mpec(double minimum, int size, BiConsumer<Model, Variables> definition) {
        this.minimum = minimum;
        this.size = size;
        this.definition = definition;
    }

    Model model() {
        Model model = new Model(name());
        definition.accept(model, model.variables("z", size).lowerBound(0));
        return model;
    }

    private static void onAxes(Model model, Variables z, Expression objective) {
        model.minimize(objective);
        model.complementarity("pair", z.get(0), z.get(1));
    }

    private static Expression distance(Variables z, double... centre) {
        return sum(centre.length, k -> z.get(k).minus(centre[k]).squared());
    }
}
