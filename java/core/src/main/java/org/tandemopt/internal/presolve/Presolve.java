package org.tandemopt.internal.presolve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Evaluator;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.presolve.linear.Conflict;
import org.tandemopt.internal.presolve.linear.Reducer;
import org.tandemopt.internal.presolve.linear.Remainder;
import org.tandemopt.internal.reduction.Reduction;
import org.tandemopt.internal.structure.Structure;

/**
 * Removes what the linear rows settle. {@link Options.Presolve#AUTO} changes only bounds, so that a solver's analysis
 * survives; {@link Options.Presolve#FULL} also substitutes variables, and makes a smaller problem.
 */
public final class Presolve implements Reduction {
    /** A proof of infeasibility needs at least this relative margin, however small the tolerance is. */
    private static final double LEAST_MARGIN = 1e-6;

    private static final int ITEMS_NAMED = 5;

    /** Above this many variables and rows, the pattern is kept unless this share of them may go. */
    private static final int ALWAYS_SHRUNK = 5000;

    private static final double WORTH_SHRINKING = 0.25;

    private final FirstOrderValues values = new FirstOrderValues();
    private @Nullable Restatement last;
    private int[] conflictingRows = {};

    /** Whether a row has a bound to meet. */
    static boolean constrains(Problem problem, int row) {
        return Double.isFinite(problem.rowLowerBound(row)) || Double.isFinite(problem.rowUpperBound(row));
    }

    @Override
    public Problem reduce(Problem problem, Options options, Supplier<Evaluator> evaluator) {
        if (!Structure.of(problem).isKnown()) {
            values.borrow(evaluator);
        }
        return reduce(problem, options);
    }

    @Override
    public Problem reduce(Problem problem, Options options) {
        last = null;
        conflictingRows = new int[0];
        if (options.get(Option.PRESOLVE) == Options.Presolve.OFF || !applies(problem)) {
            return problem;
        }
        Structure structure = Structure.of(problem);

        LinearPart part = structure.isKnown() ? LinearPart.of(structure) : LinearPart.ofCallbacks(problem, values);
        if (part.rows().isEmpty() && !structure.isKnown()) {
            return problem;
        }
        boolean keepsPattern = options.get(Option.PRESOLVE) != Options.Presolve.FULL
                || !structure.isKnown()
                || !paysToShrink(problem, part);
        double tolerance = Math.max(options.get(Option.TOLERANCE), options.get(Option.ACCEPTABLE_TOLERANCE));
        Remainder remainder = remainder(structure, part, keepsPattern, Math.max(LEAST_MARGIN, tolerance));
        if (remainder == null) {
            return problem;
        }
        DomainBounds.impose(problem, remainder, values);
        last = new Restatement(problem, remainder, keepsPattern, values);
        return last.problem();
    }

    /** A smaller problem doubles the memory and copies the derivatives at each step. A short row can take a variable with it. */
    private static boolean paysToShrink(Problem problem, LinearPart part) {
        int items = problem.variableCount() + problem.rowCount();
        if (items <= ALWAYS_SHRUNK) {
            return true;
        }
        long removable = 0;
        for (int i = 0; i < problem.rowCount(); i++) {
            removable += part.rows().get(i) && part.matrix().length(i) <= 2 ? 2 : 0;
        }
        for (int j = 0; j < problem.variableCount(); j++) {
            removable += problem.lowerBound(j) == problem.upperBound(j) ? 1 : 0;
        }
        return removable >= WORTH_SHRINKING * items;
    }

    /** The answer must be one that a smooth problem can verify. Bounds that cross are reported without presolve. */
    private static boolean applies(Problem problem) {
        boolean applies = !problem.isDiscrete() && !problem.hasComplementarity() && !problem.hasJacobianProducts();
        for (int j = 0; applies && j < problem.variableCount(); j++) {
            applies = problem.lowerBound(j) <= problem.upperBound(j);
        }
        for (int i = 0; applies && i < problem.rowCount(); i++) {
            applies = problem.rowLowerBound(i) <= problem.rowUpperBound(i);
        }
        return applies;
    }

    /** Null if it is safer to reduce nothing. */
    private @Nullable Remainder remainder(
            Structure structure, LinearPart part, boolean keepsPattern, double tolerance) {
        Problem problem = structure.problem();
        BitSet nonlinear = new BitSet();
        for (int j = 0; j < problem.variableCount(); j++) {
            if (structure.entersNonlinearly(j)) {
                nonlinear.set(j);
            }
        }
        BitSet locked = new BitSet();
        for (int attempt = 0; attempt < 2; attempt++) {
            Remainder remainder = new Remainder(problem, part.matrix(), part.rows(), locked, keepsPattern);
            Reducer.Outcome outcome = new Reducer(problem, remainder, nonlinear, tolerance).run();
            if (outcome instanceof Reducer.Crossed crossed && crossed.conflict() != null) {
                throw infeasible(problem, crossed.conflict());
            }
            if (outcome instanceof Reducer.Crossed) {
                return null;
            }
            if (!remainder.eliminatesAny(nonlinear)) {
                return remainder;
            }
            NonlinearEffects effects = new NonlinearEffects(problem, remainder, values);
            BitSet singular = effects.singularVariables();
            if (singular.isEmpty()) {
                effects.removeConstantRows(part.rows());
                return remainder;
            }
            locked.or(singular);
        }
        return null;
    }

    private SolveAborted infeasible(Problem problem, Conflict conflict) {
        conflictingRows = conflict.rows;
        int count = conflict.rows.length;
        String rows = (count == 1 ? "row " : "rows ") + listed(conflict.rows, problem::rowName);
        String bounds = conflict.variables.length == 0
                ? ""
                : " within the bounds of " + listed(conflict.variables, problem::variableName);
        return new SolveAborted(
                Status.LOCALLY_INFEASIBLE,
                "Presolve proved that " + rows + " cannot " + (count == 1 ? "" : count == 2 ? "both " : "all ") + "hold"
                        + bounds);
    }

    private static String listed(int[] items, IntFunction<String> nameOf) {
        List<String> names =
                Arrays.stream(items).limit(ITEMS_NAMED).mapToObj(nameOf).toList();
        if (items.length > names.size()) {
            return String.join(", ", names) + " and " + (items.length - names.size()) + " more";
        }
        int end = names.size() - 1;
        return (end == 0 ? "" : String.join(", ", names.subList(0, end)) + " and ") + names.get(end);
    }

    @Override
    public int[] conflictingRows() {
        return conflictingRows.clone();
    }

    @Override
    public String summary() {
        return restatement().summary();
    }

    @Override
    public WarmStart forward(WarmStart point) {
        return restatement().forward(point);
    }

    @Override
    public WarmStart back(WarmStart point) {
        return restatement().back(point);
    }

    @Override
    public WarmStart valuesBack(WarmStart point) {
        return restatement().valuesBack(point);
    }

    private Restatement restatement() {
        return Objects.requireNonNull(last, "nothing has been reduced");
    }

    @Override
    public void close() {
        values.close();
    }
}
