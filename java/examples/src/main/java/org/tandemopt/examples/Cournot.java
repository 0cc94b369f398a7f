package org.tandemopt.examples;

import static org.tandemopt.model.Expressions.sum;

import org.tandemopt.Solution;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Tandem;

/** A Nash-Cournot game: five firms choose outputs, each knowing that its own lowers the price. */
public final class Cournot {
    private static final double[] UNIT_COST = {10, 8, 6, 4, 2};
    private static final double[] COST_ELASTICITY = {1.2, 1.1, 1.0, 0.9, 0.8};
    private static final double DEMAND_ELASTICITY = 1.1;

    public static void main(String[] args) {
        Model model = new Model("cournot");
        Variables output = model.variables("output", 5).lowerBound(0).start(10);
        Expression supply = sum(output);
        Expression price = supply.div(5000).pow(-1 / DEMAND_ELASTICITY);
        model.variationalInequality(output, firm -> {
            Expression own = output.get(firm);
            Expression marginalCost = own.div(5).pow(1 / COST_ELASTICITY[firm]).plus(UNIT_COST[firm]);
            Expression priceFall = price.div(supply.times(DEMAND_ELASTICITY));
            return marginalCost.minus(price.minus(own.times(priceFall)));
        });

        Solution solution = Tandem.solve(model);
        System.out.printf("%s, price %.4f%n", solution.status(), price.valueAt(solution));
        for (int firm = 0; firm < output.size(); firm++) {
            System.out.printf("firm %d makes %.4f%n", firm + 1, solution.value(output.get(firm)));
        }
    }
}
