package org.tandemopt.solver;

import static org.tandemopt.model.Expressions.cos;
import static org.tandemopt.model.Expressions.exp;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sum;

import java.util.function.BinaryOperator;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;

/** Standard test problems of global optimisation. Each starts near an optimum that is only local. */
final class MultimodalProblems {
    private MultimodalProblems() {}

    static Model sixHumpCamel() {
        return inSquare(
                "six-hump camel",
                3,
                1.7,
                0.8,
                (x, y) -> sum(
                        x.squared().times(4),
                        x.pow(4).times(-2.1),
                        x.pow(6).div(3),
                        x.times(y),
                        y.squared().times(-4),
                        y.pow(4).times(4)));
    }

    static Model goldsteinPrice() {
        return inSquare("Goldstein-Price", 2, 1.8, 0.2, (x, y) -> {
            Expression a = x.plus(y);
            Expression b = x.times(2).minus(y.times(3));
            Expression first = a.plus(1)
                    .squared()
                    .times(a.squared().times(3).minus(a.times(14)).plus(19));
            Expression second =
                    b.squared().times(b.squared().times(3).minus(b.times(16)).plus(18));
            return first.plus(1).times(second.plus(30));
        });
    }

    static Model shubert() {
        return inSquare("Shubert", 10, 3, 3, (x, y) -> waves(x).times(waves(y)));
    }

    static Model rastrigin() {
        return inSquare("Rastrigin", 5.12, 3, 3, (x, y) -> ripples(x).plus(ripples(y)));
    }

    static Model mishrasBird() {
        Model model = new Model("Mishra's bird");
        Variable x = model.variable("x").bounds(-10, 0).start(-9);
        Variable y = model.variable("y").bounds(-6.5, 0).start(-6);
        model.minimize(sum(
                sin(y).times(exp(cos(x).minus(1).squared())),
                cos(x).times(exp(sin(y).minus(1).squared())),
                x.minus(y).squared()));
        model.constraint(x.plus(5).squared().plus(y.plus(5).squared()).atMost(25));
        return model;
    }

    /** Problem g08 of the CEC 2006 collection; it is a maximisation. */
    static Model g08() {
        Model model = new Model("g08");
        Variable x = model.variable("x").bounds(0, 10).start(1.7);
        Variable y = model.variable("y").bounds(0, 10).start(4.7);
        model.maximize(sin(x.times(2 * Math.PI))
                .pow(3)
                .times(sin(y.times(2 * Math.PI)))
                .div(x.pow(3).times(x.plus(y))));
        model.constraint(x.squared().minus(y).atMost(-1));
        model.constraint(y.minus(4).squared().minus(x).atMost(-1));
        return model;
    }

    /** Haverly's first pooling problem: crudes a and b share a pool of sulphur content q, and c is blended directly. */
    static Model haverlyPooling() {
        Model model = new Model("Haverly");
        Variable q = model.variable("q").bounds(1, 3).start(3);
        Variable a = model.variable("a").bounds(0, 300).start(50);
        Variable b = model.variable("b").bounds(0, 300);
        Variable px = model.variable("px").bounds(0, 100).start(50);
        Variable cx = model.variable("cx").bounds(0, 100).start(50);
        Variable py = model.variable("py").bounds(0, 200);
        Variable cy = model.variable("cy").bounds(0, 200);
        model.minimize(sum(
                a.times(6),
                b.times(16),
                cx.plus(cy).times(10),
                px.plus(cx).times(-9),
                py.plus(cy).times(-15)));
        model.constraint(px.plus(py).equalTo(a.plus(b)));
        model.constraint(q.times(px.plus(py)).equalTo(a.times(3).plus(b)));
        model.constraint(px.plus(cx).atMost(100));
        model.constraint(py.plus(cy).atMost(200));
        model.constraint(q.times(px).plus(cx.times(2)).atMost(px.plus(cx).times(2.5)));
        model.constraint(q.times(py).plus(cy.times(2)).atMost(py.plus(cy).times(1.5)));
        return model;
    }

    private static Expression waves(Expression t) {
        return sum(1, 6, i -> cos(t.times(i + 1).plus(i)).times(i));
    }

    private static Expression ripples(Expression t) {
        return t.squared().minus(cos(t.times(2 * Math.PI)).times(10)).plus(10);
    }

    private static Model inSquare(
            String name, double half, double x0, double y0, BinaryOperator<Expression> objective) {
        Model model = new Model(name);
        model.minimize(objective.apply(
                model.variable("x").bounds(-half, half).start(x0),
                model.variable("y").bounds(-half, half).start(y0)));
        return model;
    }
}
