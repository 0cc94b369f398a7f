package org.tandemopt.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sparse or dense LDL' in plain Java, with threshold pivoting. */
public final class JavaFactorizer implements Factorizer {
    /** Up to this size, ordering costs more than it saves. */
    private static final int LARGEST_DENSE = (int) Tune.get("largestDense", 16);

    /** The limits on a pivot's growth, from the fastest to the most careful. */
    private static final double[] GROWTH_LIMITS = {Tune.get("growth", 1e6), 1e4, FrontEliminator.SMALL_GROWTH};

    private final SaddlePointMatrix matrix;
    private final Team team;
    private @Nullable AssemblyPlan plan;
    private @Nullable Multifrontal factors;
    private int care;
    private int[] partners = new int[0];
    private double workAtAnalysis;
    private boolean drifted;
    private boolean wasReset;
    private boolean closed;

    public JavaFactorizer(SaddlePointMatrix matrix, int threads) {
        this.team = new Team(threads);
        this.matrix = matrix;
    }

    @Override
    public String name() {
        return "java";
    }

    @Override
    public void analyze() {
        if (closed) {
            throw new IllegalStateException("The factoriser is closed");
        }
        double workBefore = factors == null ? 0 : factors.multiplications();
        factors = null;
        plan = null;
        FrontOrder order;
        if (matrix.size() <= LARGEST_DENSE) {
            order = FrontOrder.single(matrix.size());
        } else {
            partners = PivotGraph.pair(matrix);
            order = MinimumDegree.order(new PivotGraph(matrix.pattern(), partners))
                    .postorder();
        }
        plan = new AssemblyPlan(matrix.pattern(), order);
        workAtAnalysis = wasReset ? 0 : workBefore;
        wasReset = false;
        drifted = false;
    }

    /** The multiplications in one factorisation, as analysed. */
    public double multiplications() {
        return plan().multiplications;
    }

    /** The entries of the triangular factor, as analysed. */
    public long factorEntries() {
        return plan().factorEntries;
    }

    @Override
    public long nativeBytes() {
        return 0;
    }

    @Override
    public void factorize(boolean mayStopEarly, Inertia inertia) {
        if (factors == null) {
            factors = new Multifrontal(matrix, plan(), team);
        }
        factors.factorize(GROWTH_LIMITS[care], mayStopEarly, inertia);
        drifted = factors.isComplete() && factors.multiplications()
                > 2 * Math.max(workAtAnalysis, multiplications())
                        + 100.0 * matrix.pattern().entries();
    }

    @Override
    public void solve(double[] rhs, double[] solution) {
        if (factors == null || !factors.isComplete()) {
            throw new IllegalStateException("There are no factors to solve with");
        }
        factors.solve(rhs, solution);
    }

    @Override
    public boolean improve() {
        if (care == GROWTH_LIMITS.length - 1) {
            return false;
        }
        care++;
        return true;
    }

    @Override
    public boolean needsAnalysis() {
        if (wasReset && plan != null) {
            wasReset = matrix.size() > LARGEST_DENSE && !Arrays.equals(partners, PivotGraph.pair(matrix));
        }
        return plan == null || wasReset || drifted;
    }

    @Override
    public void reset() {
        care = 0;
        workAtAnalysis = 0;
        drifted = false;
        wasReset = true;
    }

    /** Frees the heap, for when another factoriser takes over. */
    public void discardAnalysis() {
        plan = null;
        factors = null;
    }

    @Override
    public void close() {
        closed = true;
        team.close();
        discardAnalysis();
    }

    private AssemblyPlan plan() {
        if (plan == null) {
            throw new IllegalStateException(closed ? "The factoriser is closed" : "The matrix has not been analysed");
        }
        return plan;
    }

    @Override
    public String toString() {
        return plan == null || factors == null
                ? name()
                : "java: " + plan.order.fronts() + " fronts, " + factors.factorEntries() + " entries ("
                        + plan.factorEntries + " planned), " + (long) factors.multiplications() + " multiplications ("
                        + (long) plan.multiplications + " planned), care " + care;
    }
}
