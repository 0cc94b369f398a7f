package org.tandemopt.examples;

import org.tandemopt.Solution;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.solver.Tandem;

/** A complementarity constraint: a leading firm chooses its output, knowing how its rival will answer. */
public final class Stackelberg {
    public static void main(String[] args) {
        Model model = new Model("stackelberg");
        Variable leader = model.variable("leader").bounds(0, 200);
        Variable rival = model.variable("rival").lowerBound(0);
        Expression price = leader.plus(rival).times(-0.5).plus(100);
        model.maximize(leader.times(price.minus(5)));
        // The rival makes nothing, or so much that its marginal cost meets its marginal revenue.
        model.complementarity("answer", rival, rival.minus(price.minus(rival.div(2))));

        Solution solution = Tandem.solve(model);
        System.out.printf("%s, profit %.3f%n", solution.status(), solution.objective());
        System.out.printf("leader %.3f, rival %.3f%n", solution.value(leader), solution.value(rival));
    }
}
