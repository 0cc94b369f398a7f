package org.tandemopt.solver;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Handle;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;

/**
 * One case of a {@link Batch}: a key, and the parameters, bounds and starts in which it differs from the model.
 *
 * <p>A scenario is immutable. Each {@code with} method returns a longer one, and the later of two changes to one item
 * holds. Changes are checked when the scenario is solved, so a bad one fails that scenario and no other.
 *
 * @param <K> the type of the key
 */
public final class Scenario<K> {
    private final K key;
    private final @Nullable Link last;

    private interface Change {
        void apply(Problem base, ProblemBuilder changed);
    }

    private record Link(@Nullable Link earlier, Change change) {}

    private Scenario(K key, @Nullable Link last) {
        this.key = key;
        this.last = last;
    }

    /** Returns the unchanged model under a key, which its result carries. Keys need not be distinct. */
    public static <K> Scenario<K> of(K key) {
        return new Scenario<>(Objects.requireNonNull(key, "key"), null);
    }

    /** Returns the key. */
    public K key() {
        return key;
    }

    /** Sets a parameter. */
    public Scenario<K> with(Handle.Parameter parameter, double value) {
        return then((base, changed) -> changed.parameter(base.indexOf(parameter), value));
    }

    /** Sets a block of parameters. */
    public Scenario<K> with(Handle.Parameters parameters, double... values) {
        double[] copy = values.clone();
        return then((base, changed) -> {
            int first = firstOf(parameters, copy, base);
            for (int k = 0; k < copy.length; k++) {
                changed.parameter(first + k, copy[k]);
            }
        });
    }

    /** Replaces a variable's bounds; equal bounds fix it. */
    public Scenario<K> withBounds(Handle.Variable variable, double lower, double upper) {
        return then((base, changed) -> changed.bounds(base.indexOf(variable), lower, upper));
    }

    /** Replaces a row's bounds; infinite bounds switch it off. */
    public Scenario<K> withBounds(Handle.Row row, double lower, double upper) {
        return then((base, changed) -> changed.rowBounds(base.indexOf(row), lower, upper));
    }

    /** Sets the start of a variable. */
    public Scenario<K> withStart(Handle.Variable variable, double value) {
        return then((base, changed) -> changed.startOf(base.indexOf(variable), value));
    }

    /** Sets the start of a block of variables. */
    public Scenario<K> withStart(Handle.Variables variables, double... values) {
        double[] copy = values.clone();
        return then((base, changed) -> {
            int first = firstOf(variables, copy, base);
            for (int k = 0; k < copy.length; k++) {
                changed.startOf(first + k, copy[k]);
            }
        });
    }

    /** Sets the start of every variable. */
    public Scenario<K> withStart(double... values) {
        double[] copy = values.clone();
        return then((base, changed) -> changed.start(copy));
    }

    /** Makes any other change that keeps the problem's structure. It runs on the worker, and may throw. */
    public Scenario<K> with(Consumer<ProblemBuilder> change) {
        return then((base, changed) -> change.accept(changed));
    }

    /**
     * Returns a problem with this scenario's changes, for instance to study one case of a batch alone.
     *
     * @throws IllegalArgumentException if a value is not allowed, or a handle is of another model
     */
    public Problem applyTo(Problem base) {
        Deque<Change> changes = new ArrayDeque<>();
        for (Link link = last; link != null; link = link.earlier()) {
            changes.addFirst(link.change());
        }
        ProblemBuilder changed = base.toBuilder();
        for (Change change : changes) {
            change.apply(base, changed);
        }
        return changed.build();
    }

    @Override
    public String toString() {
        return "scenario " + key;
    }

    private Scenario<K> then(Change change) {
        return new Scenario<>(key, new Link(last, change));
    }

    private static int firstOf(Handle.Block block, double[] values, Problem base) {
        if (values.length != block.size()) {
            throw new IllegalArgumentException(block + " takes " + block.size() + " values, not " + values.length);
        }
        return base.indexOf(block);
    }
}
