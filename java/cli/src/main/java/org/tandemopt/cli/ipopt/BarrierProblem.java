package org.tandemopt.cli.ipopt;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.tandemopt.Evaluator;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Solution;
import org.tandemopt.cli.options.CommandOption;
import org.tandemopt.cli.options.Settings;
import org.tandemopt.internal.ad.graph.ExpressionGraph;
import org.tandemopt.internal.ad.graph.Formulas;
import org.tandemopt.internal.ad.graph.Op;
import org.tandemopt.internal.ad.graph.WeightedSum;
import org.tandemopt.internal.structure.ProblemEditor;
import org.tandemopt.internal.structure.Structure;

/**
 * What {@code mu_target} asks for: minimise f − μ Σ log(distance to each bound), with a slack for each inequality row.
 * As a problem of its own it suits every method, and is judged by the ordinary test of optimality.
 */
final class BarrierProblem {
    /** The start keeps this share of a bound's size, or of the range, away from the bound. */
    private static final double PUSH = 0.01;

    /** Ipopt's gradient-based scaling brings the objective's largest first derivative down to this. */
    private static final double LARGEST_SCALED_GRADIENT = 100;

    private final Problem original;
    private final ExpressionGraph graph;
    private final WeightedSum objective;

    /** μ in the user's units, with the sign that the objective's sense gives it. */
    private final double weight;

    private final Problem problem;

    BarrierProblem(Problem original, Settings settings) {
        this.original = original;
        Formulas formulas = Objects.requireNonNull(Structure.of(original).formulas());
        graph = formulas.graph();
        double[] start = original.start();
        Arrays.setAll(start, j -> inside(start[j], original.lowerBound(j), original.upperBound(j)));
        double[] rowValues = new double[original.rowCount()];
        try (Evaluator evaluator = original.newEvaluator(1)) {
            evaluator.constraints(start, rowValues);
            weight = (original.maximizes() ? -1 : 1)
                    * settings.number(CommandOption.MU_TARGET)
                    / objectiveScale(settings, evaluator);
        }
        objective = graph.sum().add(1, formulas.root(Problem.OBJECTIVE));
        ProblemEditor editor = new ProblemEditor(original, formulas);
        for (int j = 0; j < start.length; j++) {
            addLogarithms(j, original.lowerBound(j), original.upperBound(j));
        }
        for (int i = 0; i < rowValues.length; i++) {
            if (hasSlack(i)) {
                double lower = original.rowLowerBound(i);
                double upper = original.rowUpperBound(i);
                double value = Double.isFinite(rowValues[i]) ? rowValues[i] : 0;
                int slack = editor.addVariable(
                        "slack of " + original.rowName(i), lower, upper, inside(value, lower, upper));
                editor.set(
                        i,
                        graph.sum()
                                .add(1, formulas.root(i))
                                .add(-1, graph.variable(slack))
                                .node());
                addLogarithms(slack, lower, upper);
            }
        }
        editor.set(Problem.OBJECTIVE, objective.node());
        problem = finish(editor.compile(), start);
    }

    Problem problem() {
        return problem;
    }

    /** The barrier problem's solution as a point of the model, in which each bound has the multiplier μ / distance. */
    Solution back(Solution solution) {
        double[] x = Arrays.copyOf(solution.values(), original.variableCount());
        double[] boundDuals = Arrays.copyOf(solution.boundDuals(), x.length);
        for (int j = 0; j < x.length; j++) {
            if (original.lowerBound(j) < x[j] && x[j] < original.upperBound(j)) {
                boundDuals[j] += weight / (x[j] - original.lowerBound(j)) - weight / (original.upperBound(j) - x[j]);
            }
        }
        return new RestatedSolution(solution, original, x, boundDuals, solution.status(), solution.message());
    }

    /** The multipliers of both bounds as Ipopt's suffixes, of which a solution holds only the sum. */
    Map<String, double[]> boundSuffixes(Solution solution) {
        double[] x = solution.values();
        double[] sums = solution.boundDuals();
        double[] ofLower = new double[x.length];
        double[] ofUpper = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double lower = original.lowerBound(j);
            double upper = original.upperBound(j);
            boolean inside = lower < x[j] && x[j] < upper;
            double fromLower = inside ? weight / (x[j] - lower) : sums[j] * weight > 0 ? sums[j] : 0;
            double fromUpper = inside ? weight / (x[j] - upper) : sums[j] - fromLower;
            ofLower[j] = Double.isFinite(lower) ? fromLower : Double.NaN;
            ofUpper[j] = Double.isFinite(upper) ? fromUpper : Double.NaN;
        }
        return Map.of("ipopt_zL_out", ofLower, "ipopt_zU_out", ofUpper);
    }

    private Problem finish(ProblemBuilder builder, double[] start) {
        for (int j = 0; j < start.length; j++) {
            builder.startOf(j, start[j]);
        }
        for (int i = 0; i < original.rowCount(); i++) {
            if (hasSlack(i)) {
                builder.rowBounds(i, 0, 0);
            }
        }
        return builder.build();
    }

    private boolean hasSlack(int row) {
        double lower = original.rowLowerBound(row);
        double upper = original.rowUpperBound(row);
        return lower < upper && (Double.isFinite(lower) || Double.isFinite(upper));
    }

    private void addLogarithms(int variable, double lower, double upper) {
        if (lower < upper && Double.isFinite(lower)) {
            objective.add(
                    -weight,
                    graph.apply(
                            Op.LOG,
                            graph.sum()
                                    .add(1, graph.variable(variable))
                                    .add(-lower)
                                    .node()));
        }
        if (lower < upper && Double.isFinite(upper)) {
            objective.add(
                    -weight,
                    graph.apply(
                            Op.LOG,
                            graph.sum()
                                    .add(-1, graph.variable(variable))
                                    .add(upper)
                                    .node()));
        }
    }

    /** Ipopt's μ belongs to its scaled objective. */
    private double objectiveScale(Settings settings, Evaluator evaluator) {
        double factor = Math.abs(settings.number(CommandOption.OBJ_SCALING_FACTOR));
        Options.Scaling scaling = settings.options().get(Option.SCALING);
        if (scaling == Options.Scaling.USER_SCALING) {
            factor *= original.objectiveScale();
        } else if (scaling != Options.Scaling.NONE) {
            double[] gradient = new double[original.variableCount()];
            evaluator.gradient(original.start(), gradient);
            double largest = Arrays.stream(gradient).map(Math::abs).max().orElse(0);
            factor *= Double.isFinite(largest) ? Math.min(1, LARGEST_SCALED_GRADIENT / largest) : 1;
        }
        return factor > 0 && Double.isFinite(factor) ? factor : 1;
    }

    private static double inside(double value, double lower, double upper) {
        double range = Math.max(0, upper - lower);
        double least = Double.isFinite(lower) ? lower + PUSH * Math.min(range, Math.max(1, Math.abs(lower))) : lower;
        double most = Double.isFinite(upper) ? upper - PUSH * Math.min(range, Math.max(1, Math.abs(upper))) : upper;
        return Math.max(least, Math.min(most, value));
    }
}
