package org.tandemopt.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Handle;

/** One row of a model, by which to read its multiplier or change its bounds. */
public final class Constraint implements Handle.Row, Serializable {
    private static final long serialVersionUID = 1;

    private final Model model;
    private final int index;

    Constraint(Model model, int index) {
        this.model = model;
        this.index = index;
    }

    @Override
    public int index() {
        return index;
    }

    @Override
    public long owner() {
        return model.id;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Constraint that && owner() == that.owner() && index == that.index;
    }

    @Override
    public int hashCode() {
        return index;
    }

    /** Returns the name. */
    @Override
    public String toString() {
        return model.rows.nameOf(index);
    }
}
