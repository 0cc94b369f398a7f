package org.tandemopt.solver;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.ProblemSource;
import org.tandemopt.internal.diagnosis.CrossedBounds;
import org.tandemopt.internal.diagnosis.DerivativeChecker;
import org.tandemopt.internal.diagnosis.Observation;
import org.tandemopt.internal.diagnosis.WrongEntry;
import org.tandemopt.internal.form.FiniteDifferences;

/**
 * Compares hand-written derivatives and their patterns with finite differences, and names the wrong entries. It stays
 * within the bounds, leaves fixed variables out, and needs few evaluations at any size. The Hessian is checked once the
 * first derivatives are right. It is immutable.
 *
 * <pre>{@code
 * DerivativeCheck check = DerivativeCheck.of(problem);
 * assertTrue(check.passed(), check.toString());
 * }</pre>
 */
public final class DerivativeCheck {
    private final double[] point;
    private final List<Mismatch> mismatches;

    private DerivativeCheck(Problem problem, Function<Evaluator, double[]> choosePoint) {
        if (problem.hasJacobianProducts() || problem.hasHessianProduct()) {
            throw new IllegalArgumentException("only entries can be checked, and " + problem + " gives products");
        }
        List<Observation> crossed = CrossedBounds.in(problem);
        if (!crossed.isEmpty()) {
            throw new IllegalArgumentException(crossed.get(0).message());
        }
        try (Evaluator evaluator = FiniteDifferences.complete(problem, problem.newEvaluator(1))) {
            point = choosePoint.apply(evaluator);
            mismatches = DerivativeChecker.check(problem, evaluator, point).stream()
                    .map(Mismatch::new)
                    .toList();
        }
    }

    /**
     * Checks at a fixed, irregular point near the start, whose own round numbers would hide mistakes.
     *
     * @throws IllegalArgumentException if bounds cross, a function is not finite at the start or near it, or the problem
     *     gives products in place of entries
     */
    public static DerivativeCheck of(ProblemSource source) {
        Problem problem = source.toProblem();
        return new DerivativeCheck(problem, evaluator -> DerivativeChecker.genericPoint(problem, evaluator));
    }

    /**
     * Checks at a point.
     *
     * @throws IllegalArgumentException if the point is outside the bounds, or a function is not finite there
     */
    public static DerivativeCheck of(ProblemSource source, double[] point) {
        Problem problem = source.toProblem();
        if (point.length != problem.variableCount()) {
            throw new IllegalArgumentException(
                    "expected a value for each of " + problem.variableCount() + " variables, got " + point.length);
        }
        for (int j = 0; j < point.length; j++) {
            if (!(problem.lowerBound(j) <= point[j] && point[j] <= problem.upperBound(j))) {
                throw new IllegalArgumentException(
                        problem.variableName(j) + " = " + point[j] + " is outside its bounds");
            }
        }
        return new DerivativeCheck(problem, evaluator -> point.clone());
    }

    /** Returns whether no entry is wrong by more than a relative 1e-4 and the error of the differences. */
    public boolean passed() {
        return mismatches.isEmpty();
    }

    /** Returns the wrong entries: up to 20 of the gradient and the Jacobian each, or up to 40 of the Hessian. */
    public List<Mismatch> mismatches() {
        return mismatches;
    }

    /** Returns the point at which the derivatives were checked. */
    public double[] point() {
        return point.clone();
    }

    /** Returns one line for each wrong entry. */
    @Override
    public String toString() {
        return passed()
                ? "The derivatives agree with finite differences."
                : mismatches.stream().map(Mismatch::toString).collect(Collectors.joining("\n"));
    }

    /** One wrong entry. */
    public static final class Mismatch {
        private final WrongEntry entry;

        private Mismatch(WrongEntry entry) {
            this.entry = entry;
        }

        /** Returns the index of the row that is differentiated, or {@link Problem#OBJECTIVE}. */
        public int row() {
            return entry.row();
        }

        /** Returns the index of the variable; in a symmetric Hessian, the larger of the two. */
        public int variable() {
            return entry.variable();
        }

        /** Returns the index of the other variable of a Hessian's entry; empty for a first derivative. */
        public OptionalInt secondVariable() {
            return entry.secondVariable() < 0 ? OptionalInt.empty() : OptionalInt.of(entry.secondVariable());
        }

        /** Returns the problem's own value, which is zero outside the pattern. */
        public double given() {
            return entry.given();
        }

        /** Returns the value from finite differences. */
        public double estimated() {
            return entry.estimated();
        }

        /** Returns whether the pattern lacks this position. */
        public boolean isMissingFromPattern() {
            return !entry.inPattern();
        }

        /** Returns the mismatch in words, by the user's names. */
        @Override
        public String toString() {
            return entry.message();
        }
    }
}
