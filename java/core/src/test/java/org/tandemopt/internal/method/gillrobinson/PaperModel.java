package org.tandemopt.internal.method.gillrobinson;

import static java.lang.Math.sqrt;
import static org.tandemopt.model.Expressions.constant;
import static org.tandemopt.model.Expressions.product;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;

/**
 * The problems of Hock and Schittkowski and of Boggs and Tolle on which Gill and Robinson's method never modifies its
 * Hessian, with the evaluations and iterations that their paper reports and the optimal value.
 */
public enum PaperModel {
    BT3(2, 1, 176.0 / 43),
    BT6(11, 9, 0.2770447888),
    BT10(7, 6, -1),
    BT11(8, 7, 0.8248917783),
    HS8(6, 4, -1),
    HS28(2, 1, 0),
    HS40(5, 4, -0.25),
    HS46(20, 18, 0),
    HS48(2, 1, 0),
    HS49(17, 16, 0),
    HS50(10, 9, 0),
    HS51(2, 1, 0),
    HS52(2, 1, 1859.0 / 349),
    HS77(11, 9, 0.24150513),
    HS78(5, 4, -2.91970041),
    HS79(5, 4, 0.0787768209);

    final int evaluations;
    final int iterations;
    public final double optimum;

    PaperModel(int evaluations, int iterations, double optimum) {
        this.evaluations = evaluations;
        this.iterations = iterations;
        this.optimum = optimum;
    }

    public Model model() {
        return switch (this) {
            case BT3 -> new Writer(20, 20, 20, 20, 20).hs51(1, 0);
            case BT6 -> new Writer(2, 2, 2, 2, 2).hs77(2);
            case BT10 -> new Writer(2, 2).bt10();
            case BT11 -> new Writer(2, 2, 2, 2, 2).bt11();
            case HS8 -> new Writer(2, 1).hs8();
            case HS28 -> new Writer(-4, 1, 1).hs28();
            case HS40 -> new Writer(0.8, 0.8, 0.8, 0.8).hs40();
            case HS46 -> new Writer(sqrt(2) / 2, 1.75, 0.5, 2, 2).hs46();
            case HS48 -> new Writer(3, 5, -3, 2, -2).hs48();
            case HS49 -> new Writer(10, 7, 2, -3, 0.8).hs49();
            case HS50 -> new Writer(35, -31, 11, 5, -5).hs50();
            case HS51 -> new Writer(2.5, 0.5, 2, -1, 0.5).hs51(1, 4);
            case HS52 -> new Writer(2, 2, 2, 2, 2).hs51(4, 0);
            case HS77 -> new Writer(2, 2, 2, 2, 2).hs77(4);
            case HS78 -> new Writer(-2, 1.5, 2, -1, -1).hs78();
            case HS79 -> new Writer(2, 2, 2, 2, 2).hs79();
        };
    }

    /** Writes the formulas with variables numbered from one. */
    private static final class Writer {
        private final Model model = new Model();
        private final Variables all;

        Writer(double... start) {
            all = model.variables("x", start.length).start(start);
        }

        Model bt10() {
            row(x(2).minus(x(1).pow(3)), 0);
            row(x(1).squared().minus(x(2)), 0);
            return minimize(x(1).unaryMinus());
        }

        Model bt11() {
            row(x(1).minus(x(5)), 2);
            return chain(sqrt(18) - 2);
        }

        Model hs8() {
            row(sumOfSquares(all), 25);
            row(x(1).times(x(2)), 9);
            return minimize(constant(-1));
        }

        Model hs28() {
            linearRow(1, 1, 2, 3);
            return minimize(x(1).plus(x(2)).squared(), x(2).plus(x(3)).squared());
        }

        Model hs40() {
            row(x(1).pow(3).plus(x(2).squared()), 1);
            row(x(1).squared().times(x(4)).minus(x(3)), 0);
            row(x(4).squared().minus(x(2)), 0);
            return minimize(product(4, all::get).unaryMinus());
        }

        Model hs46() {
            sineRows(1, 2, 4);
            return minimize(risingPowers());
        }

        Model hs48() {
            linearRow(5, 1, 1, 1, 1, 1);
            linearRow(-3, 0, 0, 1, -2, -2);
            return minimize(fromOne(1, 2), gap(2, 3, 2), gap(4, 5, 2));
        }

        Model hs49() {
            linearRow(7, 1, 1, 1, 4, 0);
            linearRow(6, 0, 0, 1, 0, 5);
            return minimize(risingPowers());
        }

        Model hs50() {
            linearRow(6, 1, 2, 3, 0, 0);
            linearRow(6, 0, 1, 2, 3, 0);
            linearRow(6, 0, 0, 1, 2, 3);
            return minimize(gap(1, 2, 2), gap(2, 3, 2), gap(3, 4, 4), gap(4, 5, 2));
        }

        Model hs51(double weight, double firstRow) {
            linearRow(firstRow, 1, 3, 0, 0, 0);
            linearRow(0, 0, 0, 1, 1, -2);
            linearRow(0, 0, 1, 0, 0, -1);
            Expression first = x(1).times(weight).minus(x(2));
            return minimize(first.squared(), x(2).plus(x(3)).minus(2).squared(), fromOne(4, 2), fromOne(5, 2));
        }

        Model hs77(int squaredVariable) {
            sineRows(sqrt(8), 8 + sqrt(2), squaredVariable);
            return minimize(fromOne(1, 2), risingPowers());
        }

        Model hs78() {
            row(sumOfSquares(all), 10);
            row(x(2).times(x(3)).minus(x(4).times(x(5)).times(5)), 0);
            row(x(1).pow(3).plus(x(2).pow(3)), -1);
            return minimize(product(5, all::get));
        }

        Model hs79() {
            row(x(1).times(x(5)), 2);
            return chain(sqrt(18) + 2);
        }

        private Model chain(double firstRow) {
            row(sum(x(1), x(2).squared(), x(3).pow(3)), firstRow);
            row(x(2).minus(x(3).squared()).plus(x(4)), sqrt(8) - 2);
            return minimize(fromOne(1, 2), gap(1, 2, 2), gap(2, 3, 2), gap(3, 4, 4), gap(4, 5, 4));
        }

        private void sineRows(double first, double second, int squaredVariable) {
            row(x(1).squared().times(x(4)).plus(sin(x(4).minus(x(5)))), first);
            row(x(2).plus(x(3).pow(4).times(x(squaredVariable).squared())), second);
        }

        private Expression risingPowers() {
            return sum(gap(1, 2, 2), fromOne(3, 2), fromOne(4, 4), fromOne(5, 6));
        }

        private Expression gap(int j, int k, int power) {
            return x(j).minus(x(k)).pow(power);
        }

        private Expression fromOne(int j, int power) {
            return x(j).minus(1).pow(power);
        }

        private Expression x(int j) {
            return all.get(j - 1);
        }

        private void linearRow(double value, double... coefficients) {
            row(sum(coefficients.length, j -> all.get(j).times(coefficients[j])), value);
        }

        private void row(Expression function, double value) {
            model.constraint(function.equalTo(value));
        }

        private Model minimize(Expression... terms) {
            model.minimize(sum(terms));
            return model;
        }
    }
}
