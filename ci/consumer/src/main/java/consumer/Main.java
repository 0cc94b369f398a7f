package consumer;

import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import org.tandemopt.Options;
import org.tandemopt.Solution;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Tandem;

/** Each argument is ASKED=USED: it asks for a linear solver, and fails unless the second one gives the right answer. */
public final class Main {
    public static void main(String[] args) {
        Model model = new Model("sphere");
        Variables x = model.variables("x", 100).start(1);
        model.maximize(sum(x));
        model.constraint("radius", sumOfSquares(x).equalTo(4));
        for (String argument : args) {
            String[] askedAndUsed = argument.split("=", 2);
            Solution solution = Tandem.solve(model, Options.defaults().with("linear_solver", askedAndUsed[0]));
            String used = solution.statistics().linearSolver();
            System.out.println("  " + used + ": " + solution.status() + ", objective " + solution.objective());
            if (!solution.isOptimal() || Math.abs(solution.objective() - 20) > 1e-6 || !used.equals(askedAndUsed[1])) {
                throw new AssertionError("expected the objective 20 from " + askedAndUsed[1]);
            }
        }
    }
}
