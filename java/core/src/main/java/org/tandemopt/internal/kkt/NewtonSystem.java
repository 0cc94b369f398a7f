package org.tandemopt.internal.kkt;

import java.util.Arrays;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Sparsity;
import org.tandemopt.internal.Deadline;
import org.tandemopt.internal.Stopwatch;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.kkt.LinearSystem.Verdict;
import org.tandemopt.linalg.SymmetricMatrix;
import org.tandemopt.linalg.SymmetricPattern;

/**
 * The one Newton system of every method, over {@code v = (x, s)} and y:
 *
 * <pre>
 * [ H + Σ + θW   J' ] [dv]   [ rhs    ]
 * [ J           -δD ] [dy] = [ rowRhs ]
 * </pre>
 *
 * <p>The slacks are eliminated, so the matrix that is factorised has one row for each variable and each row, and one
 * pattern for all bounds. A step sets H, Σ and W, calls {@link #assemble}, factorises until the inertia is right, and
 * solves.
 */
public final class NewtonSystem implements AutoCloseable {
    /** The entry of {@link #diagonal} that keeps a component of v from moving. Fixed components must have it. */
    public static final double HELD = Double.POSITIVE_INFINITY;

    /** Stands in for a free slack's zero diagonal, which elimination divides by. */
    private static final double LEAST_SLACK_DIAGONAL = 1e-80;

    // A semidefinite H is definite once its diagonal is multiplied by the first, and the second is added.
    private static final double SEMIDEFINITE_MARGIN = 1 + 1e-8;
    private static final double LEAST_CURVATURE = 1e-30;

    /** Σ, for each component of v. */
    public final double[] diagonal;

    /** W, for each variable; slacks are not shifted. It is all ones at the start of a solve. */
    public final double[] shiftWeights;

    /** D, for each row. It is all ones at the start of a solve. */
    public final double[] dualWeights;

    private final int n;
    private final int m;
    private final int size;
    private final Sparsity jacobianPattern;
    private final Options options;
    private final HessianModel model;
    private final Sparsity hessianPattern;
    private final double[] hessian;
    private final int[] slots;
    private final LinearSystem system;
    private final LowRankSolver lowRankSolver;
    private final double[] hessianDiagonal;
    private final double[] packed;
    private LowRank lowRank = LowRank.NONE;
    private double[] jacobian = {};
    private double shift;
    private double dualShift;

    public NewtonSystem(StandardForm form, Options options, Stopwatch stopwatch) {
        this(form.n, form.m, form.problem().jacobianPattern(), modelFor(form, options), options, stopwatch);
    }

    /** A system of any two patterns, whose caller supplies the values of both. */
    public NewtonSystem(int n, int m, Sparsity jacobian, Sparsity hessian, Options options, Stopwatch stopwatch) {
        this(n, m, jacobian, new GivenHessian(hessian), options, stopwatch);
    }

    private NewtonSystem(
            int n, int m, Sparsity jacobianPattern, HessianModel model, Options options, Stopwatch stopwatch) {
        Deadline.checkpoint();
        this.n = n;
        this.m = m;
        size = n + m;
        this.jacobianPattern = jacobianPattern;
        this.options = options;
        this.model = model;
        hessianPattern = model.pattern();
        hessian = new double[hessianPattern.size()];
        slots = new int[hessian.length + jacobianPattern.size()];
        SymmetricPattern pattern = buildPattern();
        Deadline.checkpoint();
        system = new LinearSystem(pattern, n, options, stopwatch);
        lowRankSolver = new LowRankSolver(model.lowRank().columns.length, size);
        diagonal = new double[size];
        shiftWeights = new double[n];
        dualWeights = new double[m];
        hessianDiagonal = new double[n];
        packed = new double[size];
        Arrays.fill(shiftWeights, 1);
        Arrays.fill(dualWeights, 1);
    }

    private static HessianModel modelFor(StandardForm form, Options options) {
        if (form.problem().hasHessian() && options.get(Option.HESSIAN) == Options.Hessian.EXACT) {
            return new ExactHessian(form);
        }
        return new LimitedMemoryBfgs(form, options.get(Option.QUASI_NEWTON_MEMORY));
    }

    /** Stands for a Hessian that no point determines. */
    private record GivenHessian(Sparsity pattern) implements HessianModel {
        @Override
        public void evaluate(Point point, double[] y, double[] values) {
            throw new IllegalStateException("this system takes its Hessian as values");
        }
    }

    private SymmetricPattern buildPattern() {
        int[] rows = new int[slots.length];
        int[] columns = new int[slots.length];
        for (int k = 0; k < hessian.length; k++) {
            rows[k] = hessianPattern.row(k);
            columns[k] = hessianPattern.column(k);
        }
        for (int k = 0; k < jacobianPattern.size(); k++) {
            rows[hessian.length + k] = jacobianPattern.column(k);
            columns[hessian.length + k] = n + jacobianPattern.row(k);
        }
        return SymmetricPattern.of(size, rows, columns, slots);
    }

    /** Whether these options would have built the same system. */
    public boolean suits(Options other) {
        return same(Option.HESSIAN, other)
                && same(Option.QUASI_NEWTON_MEMORY, other)
                && same(Option.LINEAR_SOLVER, other)
                && same(Option.THREADS, other)
                && same(Option.MAX_NATIVE_MEMORY, other);
    }

    private boolean same(Option<?> option, Options other) {
        return options.get(option).equals(other.get(option));
    }

    /** Whether H holds true second derivatives, and not a quasi-Newton model. */
    public boolean isExact() {
        return model instanceof ExactHessian;
    }

    /** Sets H to the Hessian of {@code point.rho f + y'c}, or updates its quasi-Newton model. */
    public void useHessian(Point point, double[] y) {
        model.evaluate(point, y, hessian);
        lowRank = model.lowRank();
    }

    /** Sets H to values in the order of its pattern. */
    public void useHessian(double[] values) {
        Vectors.copy(values, hessian);
    }

    /** Sets H to zero. */
    public void useNoHessian() {
        Arrays.fill(hessian, 0);
        lowRank = LowRank.NONE;
    }

    /** The largest entry of H's sparse part. */
    public double hessianNorm() {
        return Vectors.infinityNorm(hessian);
    }

    /** Writes H and a point's Jacobian into the matrix. That Jacobian and Σ must not change before the last solve. */
    public void assemble(Point point) {
        assemble(point.jacobian);
    }

    /** As {@link #assemble(Point)}, from the Jacobian's entries. */
    public void assemble(double[] entries) {
        jacobian = entries;
        SymmetricMatrix matrix = system.matrix();
        matrix.clear();
        matrix.addAll(slots, 0, hessian, hessian.length);
        matrix.addAll(slots, hessian.length, jacobian, jacobian.length);
        matrix.values().getDiagonal(hessianDiagonal);
        boolean anyHeld = false;
        for (int j = 0; j < n; j++) {
            anyHeld |= diagonal[j] == HELD;
        }
        if (anyHeld) {
            matrix.values().clearRowsMarkedInfinite(diagonal, n);
        }
    }

    /** Factorises with the shifts θ and δ. */
    public Verdict factorize(double theta, double delta) {
        shift = theta;
        dualShift = delta;
        for (int j = 0; j < n; j++) {
            packed[j] = diagonal[j] == HELD ? 1 : hessianDiagonal[j] + diagonal[j] + theta * shiftWeights[j];
        }
        for (int j = n; j < size; j++) {
            packed[j] = -delta * dualWeights[j - n] - slackCompliance(j);
        }
        system.matrix().values().setDiagonal(packed);
        Verdict verdict = system.factorize();
        boolean intact = lowRankSolver.prepare(system, verdict == Verdict.EXPECTED ? lowRank : LowRank.NONE, diagonal);
        return intact ? verdict : Verdict.TOO_MANY_NEGATIVE;
    }

    /**
     * Whether the problem is a QP whose assembled H is positive semidefinite in the variables that can move. Unless H
     * is zero or has a negative diagonal entry, this factorises H alone, and the last factors are lost.
     */
    boolean hasConstantConvexHessian() {
        if (!model.isOfQuadraticProgram()) {
            return false;
        }
        Arrays.fill(packed, -1);
        for (int j = 0; j < n; j++) {
            packed[j] = diagonal[j] == HELD ? 1 : SEMIDEFINITE_MARGIN * hessianDiagonal[j] + LEAST_CURVATURE;
            if (packed[j] < 0) {
                return false;
            }
        }
        if (hessianNorm() == 0) {
            return true;
        }
        SymmetricMatrix matrix = system.matrix();
        matrix.clear();
        matrix.addAll(slots, 0, hessian, hessian.length);
        matrix.values().clearRowsMarkedInfinite(diagonal, n);
        matrix.values().setDiagonal(packed);
        boolean convex = system.factorize() == Verdict.EXPECTED;
        assemble(jacobian);
        return convex;
    }

    private double slackCompliance(int j) {
        return 1 / (diagonal[j] > LEAST_SLACK_DIAGONAL ? diagonal[j] : LEAST_SLACK_DIAGONAL);
    }

    /** The θ of the last factorisation. */
    public double shift() {
        return shift;
    }

    /** The δ of the last factorisation. */
    public double dualShift() {
        return dualShift;
    }

    /** Solves with refinement, and returns whether the residual confirms the solution. Held components get zero. */
    public boolean solve(double[] rhs, double[] rowRhs, double[] dv, double[] dy) {
        pack(rhs, rowRhs);
        boolean verified = system.solve(packed, packed);
        unpack(rhs, rowRhs, dv, dy);
        return verified;
    }

    /** Solves without refinement, for a result that only guides a choice. */
    public void solveRoughly(double[] rhs, double[] rowRhs, double[] dv, double[] dy) {
        pack(rhs, rowRhs);
        system.solveRoughly(packed, packed);
        unpack(rhs, rowRhs, dv, dy);
    }

    private void pack(double[] rhs, double[] rowRhs) {
        for (int j = 0; j < n; j++) {
            packed[j] = diagonal[j] == HELD ? 0 : rhs[j];
        }
        for (int j = n; j < size; j++) {
            packed[j] = diagonal[j] == HELD ? rowRhs[j - n] : rowRhs[j - n] + rhs[j] * slackCompliance(j);
        }
    }

    /** A slack's step follows from its own equation if it is stiff, and else from its row's, which cancels less. */
    private void unpack(double[] rhs, double[] rowRhs, double[] dv, double[] dy) {
        lowRankSolver.correct(packed);
        System.arraycopy(packed, 0, dv, 0, n);
        System.arraycopy(packed, n, dy, 0, m);
        boolean anySoft = false;
        for (int j = n; j < size; j++) {
            if (diagonal[j] < 1) {
                anySoft = true;
                dv[j] = -dualShift * dualWeights[j - n] * dy[j - n] - rowRhs[j - n];
            } else {
                dv[j] = diagonal[j] == HELD ? 0 : (rhs[j] + dy[j - n]) / diagonal[j];
            }
        }
        for (int k = 0; anySoft && k < jacobian.length; k++) {
            int slack = n + jacobianPattern.row(k);
            if (diagonal[slack] < 1) {
                dv[slack] += jacobian[k] * dv[jacobianPattern.column(k)];
            }
        }
    }

    /** Writes {@code H dv}, whose slack entries are zero. */
    public void hessianTimes(double[] dv, double[] out) {
        Arrays.fill(out, 0);
        for (int k = 0; k < hessian.length; k++) {
            int row = hessianPattern.row(k);
            int column = hessianPattern.column(k);
            out[row] += hessian[k] * dv[column];
            if (row != column) {
                out[column] += hessian[k] * dv[row];
            }
        }
        lowRank.addProduct(dv, out);
    }

    /** The name of the factoriser used last, or {@code none}. */
    public String factorizerName() {
        return system.name();
    }

    /** Forgets the quasi-Newton model's steps. */
    public void resetHessian() {
        model.reset();
    }

    /** Forgets the weights and the quasi-Newton model of earlier solves. */
    public void reset() {
        Arrays.fill(shiftWeights, 1);
        Arrays.fill(dualWeights, 1);
        model.reset();
    }

    /** As {@link LinearSystem#reset}. */
    public void resetFactorizer() {
        system.reset();
    }

    @Override
    public void close() {
        system.close();
    }
}
