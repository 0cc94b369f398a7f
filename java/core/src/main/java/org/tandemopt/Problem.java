package org.tandemopt;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Items.Field;

/**
 * A nonlinear program: minimise or maximise f(x) subject to bounds on the rows c(x) and on x. A {@linkplain
 * Builder#variationalInequality(Callbacks.Vector) variational inequality} has a map in the place of f's gradient.
 *
 * <p>A problem is immutable and may be shared between threads. It is serialisable if its callbacks are, for sending to
 * another JVM that runs the same release.
 */
public final class Problem implements ProblemSource, Serializable {
    /** Stands for the objective where a row's index is expected. */
    public static final int OBJECTIVE = -1;

    private static final long serialVersionUID = 1;

    private final long id;
    private final String name;
    private final boolean maximizes;
    private final double objectiveScale;
    private final Items variables;
    private final Items rows;
    private final Items parameters;
    private final int[] complements;
    private final Sparsity jacobianPattern;
    private final Sparsity hessianPattern;
    private final boolean hasGradient;
    private final boolean hasJacobian;
    private final boolean hasHessian;
    private final boolean hasJacobianProducts;
    private final boolean hasHessianProduct;
    private final boolean variational;
    private final Evaluator.Factory factory;

    private Problem(Builder builder) {
        id = builder.id;
        name = builder.name;
        maximizes = builder.maximizes;
        objectiveScale = builder.objectiveScale;
        variables = builder.variables.snapshot();
        rows = builder.rows.snapshot();
        parameters = builder.parameters.snapshot();
        complements = builder.complements.clone();
        hasJacobianProducts = builder.hasJacobianProducts;
        hasHessianProduct = builder.hasHessianProduct;
        variational = builder.variational;
        jacobianPattern = builder.jacobianPattern != null
                ? builder.jacobianPattern
                : Sparsity.dense(hasJacobianProducts ? 0 : rows.count, variables.count);
        jacobianPattern.requireWithin("Jacobian", rows.count, variables.count);
        hasGradient = builder.objective == null || builder.gradient != null;
        hasJacobian = builder.constraints == null || builder.jacobian != null || hasJacobianProducts;
        hasHessian = builder.hessianPattern != null && (builder.factory != null || builder.hessian != null);
        hessianPattern = hasHessian ? Objects.requireNonNull(builder.hessianPattern) : Sparsity.EMPTY;
        factory = builder.factory != null ? builder.factory : builder.lambdas();
    }

    /** Starts a problem with this many variables, free and starting at zero. */
    public static Builder builder(int variableCount) {
        return new Builder(new Items("variable", "x", variableCount));
    }

    /** Returns a builder that starts as this problem. What it builds accepts this problem's handles. */
    public Builder toBuilder() {
        return new Builder(this);
    }

    @Override
    public Problem toProblem() {
        return this;
    }

    /** Returns a new evaluator, set to this problem's parameters, that may use up to {@code threads} threads. */
    public Evaluator newEvaluator(int threads) {
        Evaluator evaluator = factory.create(threads);
        evaluator.setParameters(parameterValues());
        return evaluator;
    }

    /**
     * Returns a handle's index.
     *
     * @throws IllegalArgumentException if the handle is of another model, or was declared after this snapshot of it
     */
    public int indexOf(Handle handle) {
        if (handle.owner() != id) {
            throw new IllegalArgumentException(handle + " belongs to another model, not to '" + name + "'");
        }
        Items items = handle instanceof Handle.Row || handle instanceof Handle.Rows
                ? rows
                : handle instanceof Handle.Parameter || handle instanceof Handle.Parameters ? parameters : variables;
        if (handle.index() + (handle instanceof Handle.Block block ? block.size() : 1) > items.count) {
            throw new IllegalArgumentException(handle + " was added to '" + name + "' after its solver was made");
        }
        return handle.index();
    }

    /** Returns whether two problems differ at most in their parameters, bounds, starts, scaling and names. */
    @SuppressWarnings("ReferenceEquality") // Derived problems share their patterns.
    public boolean hasSameFunctions(Problem other) {
        return factory.equals(other.factory)
                && jacobianPattern == other.jacobianPattern
                && hessianPattern == other.hessianPattern
                && variables.count == other.variables.count
                && rows.count == other.rows.count
                && parameters.count == other.parameters.count
                && Arrays.equals(complements, other.complements);
    }

    /** Returns the number that this problem shares with its handles and with the problems derived from it. */
    public long id() {
        return id;
    }

    /** Returns the name for logs and reports. */
    public String name() {
        return name;
    }

    /** Returns the number of variables. */
    public int variableCount() {
        return variables.count;
    }

    /** Returns the number of rows. */
    public int rowCount() {
        return rows.count;
    }

    /** Returns the number of parameters. */
    public int parameterCount() {
        return parameters.count;
    }

    /** Returns whether the objective is maximised. */
    public boolean maximizes() {
        return maximizes;
    }

    /** Returns a variable's lower bound, which may be infinite. */
    public double lowerBound(int variable) {
        return variables.get(Field.LOWER, variable);
    }

    /** Returns a variable's upper bound, which may be infinite. */
    public double upperBound(int variable) {
        return variables.get(Field.UPPER, variable);
    }

    /** Returns a row's lower bound, which may be infinite. */
    public double rowLowerBound(int row) {
        return rows.get(Field.LOWER, row);
    }

    /** Returns a row's upper bound, which may be infinite. */
    public double rowUpperBound(int row) {
        return rows.get(Field.UPPER, row);
    }

    /** Returns the user's scaling factor of the objective. */
    public double objectiveScale() {
        return objectiveScale;
    }

    /** Returns the user's scaling factor of a variable. */
    public double variableScale(int variable) {
        return variables.get(Field.SCALE, variable);
    }

    /** Returns the user's scaling factor of a row. */
    public double rowScale(int row) {
        return rows.get(Field.SCALE, row);
    }

    /** Returns a copy of the starting point. */
    public double[] start() {
        return variables.get(Field.VALUE);
    }

    /** Returns a copy of the parameters' values. */
    public double[] parameterValues() {
        return parameters.get(Field.VALUE);
    }

    /** Returns a variable's name. */
    public String variableName(int variable) {
        return variables.name(variable);
    }

    /** Returns the handle of the variable at an index. */
    public Handle.Variable variable(int index) {
        return new IndexHandle.OfVariable(variables.requireIndex(index), id);
    }

    /** Returns the handle of the variable with this name, found by a linear search. */
    public Handle.Variable variable(String variableName) {
        return variable(variables.indexOf(variableName));
    }

    /** Returns a row's name. */
    public String rowName(int row) {
        return rows.name(row);
    }

    /** Returns the handle of the row at an index. */
    public Handle.Row row(int index) {
        return new IndexHandle.OfRow(rows.requireIndex(index), id);
    }

    /** Returns the handle of the row with this name, found by a linear search. */
    public Handle.Row row(String rowName) {
        return row(rows.indexOf(rowName));
    }

    /** Returns a parameter's name. */
    public String parameterName(int parameter) {
        return parameters.name(parameter);
    }

    /** Returns the handle of the parameter at an index. */
    public Handle.Parameter parameter(int index) {
        return new IndexHandle.OfParameter(parameters.requireIndex(index), id);
    }

    /** Returns the handle of the parameter with this name, found by a linear search. */
    public Handle.Parameter parameter(String parameterName) {
        return parameter(parameters.indexOf(parameterName));
    }

    /** Returns the variable that a row is complementary to, or -1 for an ordinary row. */
    public int complementOf(int row) {
        return complements.length == 0 ? -1 : complements[rows.requireIndex(row)];
    }

    /** Returns whether any row is a complementarity condition. */
    public boolean hasComplementarity() {
        return complements.length > 0;
    }

    /** Returns the Jacobian's pattern; empty if {@link #hasJacobianProducts()}. */
    public Sparsity jacobianPattern() {
        return jacobianPattern;
    }

    /** Returns the pattern of the Hessian of the Lagrangian; empty unless {@link #hasHessian()}. */
    public Sparsity hessianPattern() {
        return hessianPattern;
    }

    /** Returns whether the evaluator computes the gradient; if not, solvers take finite differences. */
    public boolean hasGradient() {
        return hasGradient;
    }

    /** Returns whether the evaluator computes the Jacobian; if not, solvers take finite differences. */
    public boolean hasJacobian() {
        return hasJacobian;
    }

    /** Returns whether the evaluator computes the Hessian; if not, solvers use a quasi-Newton model. */
    public boolean hasHessian() {
        return hasHessian;
    }

    /** Returns whether the evaluator multiplies by the Jacobian and its transpose, and gives no entries. */
    public boolean hasJacobianProducts() {
        return hasJacobianProducts;
    }

    /** Returns whether the evaluator multiplies by the Hessian, and gives no entries. */
    public boolean hasHessianProduct() {
        return hasHessianProduct;
    }

    /** Returns whether the evaluator's gradient is a map that need not be a gradient, and the objective is zero. */
    public boolean isVariationalInequality() {
        return variational;
    }

    @Override
    public String toString() {
        return name + " (" + variables.count + " variables, " + rows.count + " rows)";
    }

    /** Collects a problem's parts. Each call checks its own arguments, and arrays are copied. */
    public static final class Builder {
        private final Items variables;
        private Items rows = new Items("row", "c", 0);
        private Items parameters = new Items("parameter", "p", 0);
        private long id = ThreadLocalRandom.current().nextLong();
        private String name = "problem";
        private boolean maximizes;
        private double objectiveScale = 1;
        private int[] complements = {};
        private @Nullable Sparsity jacobianPattern;
        private @Nullable Sparsity hessianPattern;
        private Evaluator.@Nullable Factory factory;
        private Callbacks.@Nullable Scalar objective;
        private Callbacks.@Nullable Vector gradient;
        private Callbacks.@Nullable Vector constraints;
        private Callbacks.@Nullable Vector jacobian;
        private Callbacks.@Nullable Hessian hessian;
        private Callbacks.@Nullable Product jacobianProduct;
        private Callbacks.@Nullable Product transposeProduct;
        private Callbacks.@Nullable HessianProduct hessianProduct;
        private boolean hasJacobianProducts;
        private boolean hasHessianProduct;
        private boolean variational;

        private Builder(Items variables) {
            this.variables = variables;
        }

        private Builder(Problem problem) {
            variables = problem.variables.copy();
            rows = problem.rows.copy();
            parameters = problem.parameters.copy();
            id = problem.id;
            name = problem.name;
            maximizes = problem.maximizes;
            objectiveScale = problem.objectiveScale;
            complements = problem.complements.clone();
            jacobianPattern = problem.jacobianPattern;
            hessianPattern = problem.hasHessian ? problem.hessianPattern : null;
            hasJacobianProducts = problem.hasJacobianProducts;
            hasHessianProduct = problem.hasHessianProduct;
            variational = problem.variational;
            if (problem.factory instanceof CallbackEvaluator callbacks) {
                objective = callbacks.objective();
                gradient = callbacks.gradient();
                constraints = callbacks.constraints();
                jacobian = callbacks.jacobian();
                hessian = callbacks.hessian();
                jacobianProduct = callbacks.jacobianProduct();
                transposeProduct = callbacks.transposeProduct();
                hessianProduct = callbacks.hessianProduct();
            } else {
                factory = problem.factory;
            }
        }

        /** Names the problem in logs and reports. */
        public Builder name(String problemName) {
            name = Objects.requireNonNull(problemName);
            return this;
        }

        /** Sets the number that ties handles to the problem, for modelling layers that issue their own handles. */
        public Builder id(long problemId) {
            id = problemId;
            return this;
        }

        /** Minimises a function. */
        public Builder minimize(Callbacks.Scalar function) {
            objective = Objects.requireNonNull(function);
            maximizes = false;
            return this;
        }

        /** Maximises a function. */
        public Builder maximize(Callbacks.Scalar function) {
            objective = Objects.requireNonNull(function);
            maximizes = true;
            return this;
        }

        /** Sets the sense of an {@link #evaluator}'s objective. */
        public Builder maximizes(boolean maximize) {
            maximizes = maximize;
            return this;
        }

        /** Gives the objective's dense gradient. */
        public Builder gradient(Callbacks.Vector function) {
            gradient = Objects.requireNonNull(function);
            return this;
        }

        /**
         * Asks for a feasible x with {@code map(x)ᵀ d ≥ 0} for every feasible direction d, in place of a minimum. The
         * map takes the place of the gradient everywhere: in the multipliers' equation, and in {@link #hessian} and
         * {@link #hessianProduct}, whose matrix becomes {@code objectiveWeight map′ + Σ rowWeights[i] ∇²cᵢ}. That
         * matrix is not symmetric, so its pattern lists both triangles. Without either, differences are taken.
         */
        public Builder variationalInequality(Callbacks.Vector map) {
            return gradient(map).variationalInequality();
        }

        /** Declares that an {@link #evaluator}'s gradient is the map of a variational inequality. */
        public Builder variationalInequality() {
            variational = true;
            return this;
        }

        /** Gives the rows, {@code lower[i] <= cᵢ(x) <= upper[i]}; equal bounds make an equality. */
        public Builder constraints(double[] lower, double[] upper, Callbacks.Vector function) {
            rowBounds(lower, upper);
            constraints = Objects.requireNonNull(function);
            return this;
        }

        /** Gives the rows' sparse Jacobian. */
        public Builder jacobian(Sparsity pattern, Callbacks.Vector function) {
            jacobianPattern(pattern);
            jacobian = Objects.requireNonNull(function);
            return this;
        }

        /**
         * Gives the Jacobian's pattern alone: for an {@link #evaluator}, or to make finite differences cheap. The
         * default is a dense pattern.
         */
        public Builder jacobianPattern(Sparsity pattern) {
            jacobianPattern = Objects.requireNonNull(pattern);
            return this;
        }

        /** Gives one triangle of the sparse Hessian of the Lagrangian. */
        public Builder hessian(Sparsity pattern, Callbacks.Hessian function) {
            hessianPattern(pattern);
            hessian = Objects.requireNonNull(function);
            return this;
        }

        /** Gives the pattern of an {@link #evaluator}'s Hessian. Without one, its Hessian is never asked for. */
        public Builder hessianPattern(Sparsity pattern) {
            pattern.requireWithin("Hessian", variables.count, variables.count);
            hessianPattern = pattern;
            return this;
        }

        /**
         * Gives the products of the rows' Jacobian, and of its transpose, with a vector, in place of its entries. Only
         * {@link Method#ALGENCAN} can use them, and {@link Method#AUTO} chooses it.
         */
        public Builder jacobianProducts(Callbacks.Product times, Callbacks.Product transposeTimes) {
            jacobianProduct = Objects.requireNonNull(times);
            transposeProduct = Objects.requireNonNull(transposeTimes);
            return jacobianProducts();
        }

        /** Declares that an {@link #evaluator} gives the Jacobian's products in place of its entries. */
        public Builder jacobianProducts() {
            hasJacobianProducts = true;
            return this;
        }

        /**
         * Gives the product of the Hessian of the Lagrangian with a vector, in place of its entries. {@link
         * Method#AUTO} then chooses {@link Method#ALGENCAN}; the other methods use a quasi-Newton model instead.
         */
        public Builder hessianProduct(Callbacks.HessianProduct times) {
            hessianProduct = Objects.requireNonNull(times);
            return hessianProduct();
        }

        /** Declares that an {@link #evaluator} gives the Hessian's product in place of its entries. */
        public Builder hessianProduct() {
            hasHessianProduct = true;
            return this;
        }

        /**
         * Gives all functions and first derivatives through one stateful object per solver, in place of lambdas. This
         * is also how a callback problem receives parameters.
         */
        public Builder evaluator(Evaluator.Factory evaluators) {
            factory = Objects.requireNonNull(evaluators);
            objective = null;
            gradient = null;
            constraints = null;
            jacobian = null;
            hessian = null;
            jacobianProduct = null;
            transposeProduct = null;
            hessianProduct = null;
            return this;
        }

        /** Bounds every variable. A magnitude of 1e19 or more means no bound; equal bounds fix a variable. */
        public Builder bounds(double[] lower, double[] upper) {
            variables.set(Field.LOWER, lower);
            variables.set(Field.UPPER, upper);
            return this;
        }

        /** Bounds one variable. */
        public Builder bounds(int variable, double lower, double upper) {
            variables.setBounds(variable, lower, upper);
            return this;
        }

        /** Bounds every row, and so sets the number of rows. */
        public Builder rowBounds(double[] lower, double[] upper) {
            rows = resized(rows, "c", lower.length);
            rows.set(Field.LOWER, lower);
            rows.set(Field.UPPER, upper);
            return this;
        }

        /** Bounds one row. */
        public Builder rowBounds(int row, double lower, double upper) {
            rows.setBounds(row, lower, upper);
            return this;
        }

        /** Sets the starting point; the default is zero. */
        public Builder start(double... values) {
            variables.set(Field.VALUE, values);
            return this;
        }

        /** Sets the start of one variable. */
        public Builder startOf(int variable, double value) {
            variables.set(Field.VALUE, variable, value);
            return this;
        }

        /** Sets every parameter, and so their number. */
        public Builder parameters(double... values) {
            parameters = resized(parameters, "p", values.length);
            parameters.set(Field.VALUE, values);
            return this;
        }

        /** Sets one parameter. */
        public Builder parameter(int parameter, double value) {
            parameters.set(Field.VALUE, parameter, value);
            return this;
        }

        /** Names the variables. */
        public Builder variableNames(Callbacks.Names names) {
            variables.names = Objects.requireNonNull(names);
            return this;
        }

        /** Names the rows. */
        public Builder rowNames(Callbacks.Names names) {
            rows.names = Objects.requireNonNull(names);
            return this;
        }

        /** Names the parameters. */
        public Builder parameterNames(Callbacks.Names names) {
            parameters.names = Objects.requireNonNull(names);
            return this;
        }

        /** Gives the positive factors that {@link Options.Scaling#USER_SCALING} multiplies each item by. */
        public Builder scaling(double objectiveFactor, double[] variableFactors, double[] rowFactors) {
            if (!(objectiveFactor > 0 && Double.isFinite(objectiveFactor))) {
                throw new IllegalArgumentException("the objective's scaling factor cannot be " + objectiveFactor);
            }
            variables.set(Field.SCALE, variableFactors);
            rows.set(Field.SCALE, rowFactors);
            objectiveScale = objectiveFactor;
            return this;
        }

        /**
         * Makes a row complementary to a variable: the row is at least 0 where the variable is at its lower bound, at
         * most 0 at its upper bound, and 0 between. The row's own bounds are ignored.
         */
        public Builder complementarity(int row, int variable) {
            rows.requireIndex(row);
            variables.requireIndex(variable);
            if (complements.length != rows.count) {
                complements = new int[rows.count];
                Arrays.fill(complements, -1);
            }
            complements[row] = variable;
            return this;
        }

        /** Returns the problem. The builder stays usable, and later calls do not change what it returned. */
        public Problem build() {
            require(factory == null || lambdas().isEmpty(), "a problem takes lambdas or an evaluator, not both");
            require(gradient == null || objective != null || variational, "a gradient was given, but no objective");
            require(jacobian == null || constraints != null, "a Jacobian was given, but no constraints");
            require(
                    factory != null || constraints != null || rows.count == 0,
                    "row bounds were given, but no constraints or evaluator");
            require(
                    complements.length == 0 || complements.length == rows.count,
                    "the number of rows changed after complementarity was declared");
            checkProducts();
            checkVariationalInequality();
            return new Problem(this);
        }

        private void checkProducts() {
            if (hasJacobianProducts) {
                require(factory != null || jacobianProduct != null, "Jacobian products were declared, but not given");
                require(factory != null || constraints != null, "Jacobian products were given, but no constraints");
                require(
                        jacobianPattern == null || jacobianPattern.size() == 0,
                        "a problem takes the Jacobian's entries or its products, not both");
            }
            if (hasHessianProduct) {
                require(factory != null || hessianProduct != null, "a Hessian product was declared, but not given");
                require(hessianPattern == null, "a problem takes the Hessian's entries or its product, not both");
            }
        }

        private void checkVariationalInequality() {
            if (variational) {
                require(factory != null || gradient != null, "a variational inequality was declared, but no map");
                require(objective == null && !maximizes, "a problem takes an objective or a map, not both");
            }
            require(
                    complements.length == 0 || !(variational || hasJacobianProducts || hasHessianProduct),
                    "complementarity rows cannot be combined with a variational inequality or with products");
        }

        private CallbackEvaluator lambdas() {
            return new CallbackEvaluator(
                    objective,
                    gradient,
                    constraints,
                    jacobian,
                    hessian,
                    jacobianProduct,
                    transposeProduct,
                    hessianProduct);
        }

        private static void require(boolean holds, String otherwise) {
            if (!holds) {
                throw new IllegalStateException(otherwise);
            }
        }

        private static Items resized(Items items, String prefix, int count) {
            if (items.count == count) {
                return items;
            }
            Items resized = new Items(items.kind, prefix, count);
            resized.names = items.names;
            return resized;
        }
    }
}
