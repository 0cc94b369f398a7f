package org.tandemopt.linalg;

/**
 * The numerical factorisation for one plan, by the multifrontal method of Duff and Reid. Each front sums its entries
 * and its children's remainders, eliminates what it can, and passes the rest on, delayed pivots included.
 */
final class Multifrontal {
    private final SaddlePointMatrix matrix;
    private final AssemblyPlan plan;
    private final Front front = new Front();
    private final ContributionStack stack;
    private final Pivots pivots;
    private final FrontEliminator eliminator;
    private final LowerFactor lower;
    private final int[] localIndex;
    private final double[] scale;
    private final double[] permuted;
    private final double[] work;
    private double multiplications;

    Multifrontal(SaddlePointMatrix matrix, AssemblyPlan plan) {
        this.matrix = matrix;
        this.plan = plan;
        int size = matrix.size();
        stack = new ContributionStack(plan.order.fronts());
        pivots = new Pivots(size);
        eliminator = new FrontEliminator(front, pivots);
        lower = new LowerFactor(size, plan.factorEntries);
        localIndex = new int[size];
        scale = new double[size];
        permuted = new double[size];
        work = new double[size + 1];
    }

    /** The work that the last factorisation took, which delays make larger than the plan's. */
    double multiplications() {
        return multiplications;
    }

    long factorEntries() {
        return lower.entries();
    }

    void factorize(double growthLimit, int negativeLimit, Inertia inertia) {
        int[] rows = plan.order.rows;
        for (int k = 0; k < rows.length; k++) {
            scale[k] = matrix.scale[rows[k]];
        }
        double[] values = matrix.entries().values();
        pivots.restart(inertia);
        stack.clear();
        lower.clear();
        multiplications = 0;
        for (int index = 0; index < plan.order.fronts() && !inertia.exceeds(negativeLimit); index++) {
            assemble(index, values);
            eliminator.eliminate(growthLimit, negativeLimit);
            lower.append(front);
            stack.push(front);
            multiplications += AssemblyPlan.multiplications(front.eliminated, front.size - front.eliminated);
        }
    }

    /** Lays a front out as delayed rows, its own pivots and its border, which keeps each child's rows in order. */
    private void assemble(int index, double[] values) {
        int children = plan.order.children[index];
        int first = plan.order.firstPivot[index];
        int end = plan.order.firstPivot[index + 1];
        int row = stack.delayed(children);
        int candidates = row + end - first;
        front.reset(candidates + plan.borderStart[index + 1] - plan.borderStart[index], candidates);
        for (int variable = first; variable < end; variable++) {
            place(variable, row++);
        }
        for (int at = plan.borderStart[index]; row < front.size; at++) {
            place(plan.borders[at], row++);
        }
        for (int variable = first; variable < end; variable++) {
            copyEntries(variable, values);
        }
        int delayed = 0;
        for (int child = 0; child < children; child++) {
            delayed = stack.popInto(front, localIndex, delayed);
        }
    }

    private void place(int variable, int row) {
        front.variables[row] = variable;
        localIndex[variable] = row;
    }

    private void copyEntries(int variable, double[] values) {
        PermutedPattern entries = plan.entries;
        double[] column = front.columns[localIndex[variable]];
        double columnScale = scale[variable];
        for (int at = entries.columnStart[variable]; at < entries.columnStart[variable + 1]; at++) {
            int other = entries.rows[at];
            column[localIndex[other]] = values[entries.slots[at]] * columnScale * scale[other];
        }
    }

    boolean isComplete() {
        return pivots.count == scale.length;
    }

    void solve(double[] rhs, double[] solution) {
        int[] rows = plan.order.rows;
        for (int k = 0; k < rows.length; k++) {
            permuted[k] = rhs[rows[k]] * scale[k];
        }
        lower.solve(pivots, permuted, work);
        for (int k = 0; k < rows.length; k++) {
            solution[rows[k]] = permuted[k] * scale[k];
        }
    }
}
