package org.tandemopt.model;

import java.util.Objects;
import org.tandemopt.Handle;

/** An unknown of a model: free, and starting at zero, unless set otherwise. The setters change the model, for solvers
 * made afterwards, and return this variable. */
public final class Variable extends Expression implements Handle.Variable {
    private static final long serialVersionUID = 1;

    Variable(Model model, int index) {
        super(model, Ref.of(Ref.VARIABLE, index));
    }

    /** Sets both bounds. An infinite bound is no bound. */
    public org.tandemopt.model.Variable bounds(double lower, double upper) {
        table().setBounds(index(), 1, k -> lower, k -> upper);
        return this;
    }

    /** Sets the lower bound. */
    public org.tandemopt.model.Variable lowerBound(double lower) {
        table().setLower(index(), 1, lower);
        return this;
    }

    /** Sets the upper bound. */
    public org.tandemopt.model.Variable upperBound(double upper) {
        table().setUpper(index(), 1, upper);
        return this;
    }

    /** Sets both bounds and the start to one value. */
    public org.tandemopt.model.Variable fix(double value) {
        bounds(value, value).start(value);
        return this;
    }

    /** Sets the starting value. */
    public org.tandemopt.model.Variable start(double value) {
        table().setValues(index(), 1, k -> value);
        return this;
    }

    private Table table() {
        return Objects.requireNonNull(model).variables;
    }

    @Override
    public int index() {
        return Ref.index(ref);
    }

    @Override
    public long owner() {
        return Objects.requireNonNull(model).id;
    }
}
