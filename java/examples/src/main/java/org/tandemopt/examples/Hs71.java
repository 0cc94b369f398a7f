package org.tandemopt.examples;

import static org.tandemopt.model.Expressions.*;

import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Tandem;

/** Problem 71 of Hock and Schittkowski. */
public final class Hs71 {
    public static void main(String[] args) {
        Model model = new Model("hs71");
        Variables x = model.variables("x", 4).bounds(1, 5).start(1, 5, 5, 1);
        model.minimize(x.get(0).times(x.get(3)).times(sum(3, x::get)).plus(x.get(2)));
        model.constraint("product", product(4, x::get).atLeast(25));
        model.constraint("sphere", sumOfSquares(x).equalTo(40));
        var solution = Tandem.solve(model);
        System.out.printf("%s, objective %.7f%n", solution.status(), solution.objective());
    }
}
