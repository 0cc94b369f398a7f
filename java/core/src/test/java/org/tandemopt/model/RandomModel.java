package org.tandemopt.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A model of random formulas, with their values at the start worked out in plain Java. The formulas reuse one another
 * and reach any size, so they cover shapes, intermediates and the chain rule between them.
 */
public final class RandomModel {
    private record Formula(Expression expression, double value) {
        Formula map(UnaryOperator<Expression> symbolic, DoubleUnaryOperator numeric) {
            return new Formula(symbolic.apply(expression), numeric.applyAsDouble(value));
        }

        /** Lies between 0.2 and 0.8, where every function but acosh is defined and gentle. */
        Formula squashed() {
            return map(e -> Expressions.sin(e).times(0.3).plus(0.5), v -> Math.sin(v) * 0.3 + 0.5);
        }
    }

    public final Model model = new Model("random");
    public final double[] start;

    /** Of the rows, then of the objective. */
    public final double[] values;

    private final Random random;
    private final List<Formula> leaves = new ArrayList<>();
    private final List<Formula> earlier = new ArrayList<>();

    public RandomModel(long seed) {
        random = new Random(seed);
        start = random.doubles(1 + random.nextInt(8), -1, 1).toArray();
        for (Variable x : model.variables("x", start.length).start(start).bounds(-2, 3)) {
            leaves.add(new Formula(x, start[x.index()]));
        }
        leaves.add(new Formula(model.parameter("p", 0.7), 0.7));
        values = new double[1 + random.nextInt(5)];
        for (int i = 0; i < values.length; i++) {
            Formula formula = formula(random.nextInt(7));
            values[i] = formula.value;
            if (i < values.length - 1) {
                model.constraint("c" + i, relation(formula.expression));
            } else if (random.nextBoolean()) {
                model.minimize(formula.expression);
            } else {
                model.maximize(formula.expression);
            }
        }
    }

    private Relation relation(Expression body) {
        double bound = random.nextGaussian();
        return switch (random.nextInt(4)) {
            case 0 -> body.equalTo(bound);
            case 1 -> body.atMost(bound);
            case 2 -> body.atLeast(bound);
            default -> body.between(bound, bound + 1);
        };
    }

    private Formula formula(int depth) {
        if (depth == 0) {
            return leaves.get(random.nextInt(leaves.size()));
        }
        if (!earlier.isEmpty() && random.nextInt(5) == 0) {
            return earlier.get(random.nextInt(earlier.size()));
        }
        Formula formula = switch (random.nextInt(6)) {
            case 0 -> sum(depth);
            case 1, 2 -> function(formula(depth - 1).squashed());
            default -> operation(formula(depth - 1), formula(depth - 1));
        };
        earlier.add(formula);
        return formula;
    }

    private Formula sum(int depth) {
        double constant = random.nextGaussian();
        Formula sum = new Formula(Expressions.constant(constant), constant);
        int terms = 1 + random.nextInt(30);
        for (int k = 0; k < terms; k++) {
            Formula term = formula(random.nextInt(Math.min(depth, 3)));
            double factor = random.nextGaussian() / terms;
            sum = new Formula(sum.expression.plus(term.expression.times(factor)), sum.value + factor * term.value);
        }
        return sum;
    }

    private Formula operation(Formula a, Formula b) {
        Expression x = a.expression;
        Expression y = b.expression;
        Formula positive = b.squashed();
        double threshold = random.nextGaussian();
        return switch (random.nextInt(9)) {
            case 0 -> new Formula(x.plus(y), a.value + b.value);
            case 1 -> new Formula(x.minus(y), a.value - b.value);
            case 2 -> new Formula(x.times(y), a.value * b.value);
            case 3 -> new Formula(x.div(positive.expression), a.value / positive.value);
            case 4 -> {
                Formula exponent = a.squashed();
                yield new Formula(
                        positive.expression.pow(exponent.expression), Math.pow(positive.value, exponent.value));
            }
            case 5 -> new Formula(Expressions.atan2(x, positive.expression), Math.atan2(a.value, positive.value));
            case 6 -> new Formula(Expressions.min(x, y.plus(threshold)), Math.min(a.value, b.value + threshold));
            case 7 -> new Formula(Expressions.max(x, y.plus(threshold)), Math.max(a.value, b.value + threshold));
            default ->
                new Formula(
                        Expressions.ifThenElse(x.lessThan(threshold), y, x), a.value < threshold ? b.value : a.value);
        };
    }

    private Formula function(Formula a) {
        double exponent = (random.nextInt(9) - 3) / (random.nextBoolean() ? 2.0 : 3.0);
        return switch (random.nextInt(19)) {
            case 0 -> a.map(Expression::unaryMinus, v -> -v);
            case 1 -> a.map(e -> Expressions.abs(e.minus(0.47)), v -> Math.abs(v - 0.47));
            case 2 -> a.map(Expressions::sqrt, Math::sqrt);
            case 3 -> a.map(Expressions::exp, Math::exp);
            case 4 -> a.map(Expressions::log, Math::log);
            case 5 -> a.map(Expressions::log10, Math::log10);
            case 6 -> a.map(Expressions::logistic, v -> 1 / (1 + Math.exp(-v)));
            case 7 -> a.map(Expressions::cos, Math::cos);
            case 8 -> a.map(Expressions::tan, Math::tan);
            case 9 -> a.map(Expressions::asin, Math::asin);
            case 10 -> a.map(Expressions::acos, Math::acos);
            case 11 -> a.map(Expressions::atan, Math::atan);
            case 12 -> a.map(Expressions::sinh, Math::sinh);
            case 13 -> a.map(Expressions::cosh, Math::cosh);
            case 14 -> a.map(Expressions::tanh, Math::tanh);
            case 15 -> a.map(Expressions::asinh, v -> Math.log(v + Math.sqrt(v * v + 1)));
            case 16 -> a.map(e -> Expressions.acosh(e.plus(1)), v -> Math.log(v + 1 + Math.sqrt(v * v + 2 * v)));
            case 17 -> a.map(Expressions::atanh, v -> Math.log((1 + v) / (1 - v)) / 2);
            default -> a.map(e -> e.pow(exponent), v -> Math.pow(v, exponent));
        };
    }
}
