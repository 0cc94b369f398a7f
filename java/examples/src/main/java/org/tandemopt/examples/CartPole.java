package org.tandemopt.examples;

import static org.tandemopt.model.Expressions.cos;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.util.Random;
import java.util.stream.IntStream;
import org.tandemopt.Solution;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameters;
import org.tandemopt.model.VariableGrid;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Solver;

/** Model-predictive control in closed loop: a cart swings a hanging pole up, and balances it in gusts of wind. */
public final class CartPole {
    private static final int POSITION = 0;
    private static final int ANGLE = 1;
    private static final int SPEED = 2;
    private static final int SPIN = 3;
    private static final double[] WEIGHTS = {5, 10, 0.5, 0.5};

    private static final double CART_MASS = 1;
    private static final double POLE_MASS = 0.2;
    private static final double POLE_LENGTH = 0.6;
    private static final double GRAVITY = 9.81;

    private static final double PERIOD = 0.05;
    private static final int HORIZON = 40;
    private static final int STEPS = 100;

    private final Model model = new Model("cart-pole");
    private final VariableGrid state = model.variableGrid("state", HORIZON + 1, 4);
    private final Variables force = model.variables("force", HORIZON).bounds(-10, 10);
    private final Parameters measured = model.parameters("measured", 0, 0, 0, 0);

    private CartPole() {
        model.constraints("now", 4, i -> state.get(0, i).equalTo(measured.get(i)));
        for (int k = 0; k < HORIZON; k++) {
            addMotion(k);
        }
        Expression deviation =
                sum(HORIZON + 1, k -> sum(4, i -> state.get(k, i).squared().times(WEIGHTS[i])));
        model.minimize(deviation.plus(sumOfSquares(force).times(0.01)));
    }

    /** Links two instants by the implicit midpoint rule. */
    private void addMotion(int k) {
        Expression[] midpoint = IntStream.range(0, 4)
                .mapToObj(i -> state.get(k, i).plus(state.get(k + 1, i)).div(2))
                .toArray(Expression[]::new);
        Expression[] rate = rates(midpoint, force.get(k));
        model.constraints(
                "motion" + k, 4, i -> state.get(k + 1, i).minus(state.get(k, i)).equalTo(rate[i].times(PERIOD)));
    }

    private static Expression[] rates(Expression[] x, Expression push) {
        Expression sine = sin(x[ANGLE]);
        Expression cosine = cos(x[ANGLE]);
        Expression pull = x[SPIN].squared().times(POLE_LENGTH).minus(cosine.times(GRAVITY));
        Expression inertia = sine.squared().times(POLE_MASS).plus(CART_MASS);
        Expression cart = push.plus(sine.times(pull).times(POLE_MASS)).div(inertia);
        Expression pole = sine.times(GRAVITY).minus(cart.times(cosine)).div(POLE_LENGTH);
        return new Expression[] {x[SPEED], x[SPIN], cart, pole};
    }

    private void control() {
        Random wind = new Random(1);
        double[] plant = {0, 3.14, 0, 0};
        int warmIterations = 0;
        int coldIterations = 0;
        try (Solver solver = Solver.of(model);
                Solver forComparison = Solver.of(model)) {
            for (int step = 0; step < STEPS; step++) {
                solver.set(measured, plant);
                Solution plan = requireOptimal(solver.resolve());
                warmIterations += plan.iterations();
                startOnePeriodLater(solver, plan);

                forComparison.set(measured, plant);
                coldIterations += requireOptimal(forComparison.solve()).iterations();

                // The plant follows the plan for one period, but for a gust that the controller cannot foresee.
                plant = plan.values(state.row(1));
                plant[SPIN] += 0.05 * wind.nextGaussian();
            }
        }
        System.out.printf("after %d steps: position %.3f, angle %.3f%n", STEPS, plant[POSITION], plant[ANGLE]);
        System.out.printf("iterations: warm %d, cold %d%n", warmIterations, coldIterations);
    }

    /** The best guess at the next plan is the rest of this one. */
    private void startOnePeriodLater(Solver solver, Solution plan) {
        for (int k = 1; k < HORIZON; k++) {
            solver.setStart(state.row(k - 1), plan.values(state.row(k)));
            solver.setStart(force.get(k - 1), plan.value(force.get(k)));
        }
    }

    private static Solution requireOptimal(Solution solution) {
        if (!solution.isOptimal()) {
            throw new IllegalStateException(solution.message());
        }
        return solution;
    }

    public static void main(String[] args) {
        new CartPole().control();
    }
}
