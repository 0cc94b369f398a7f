package org.tandemopt.solver;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Solution;

/**
 * What became of one {@link Scenario}: a solution with any status, or the error that its changes or a callback threw.
 *
 * @param <K> the type of the key
 */
public final class ScenarioResult<K> {
    private final K key;
    private final @Nullable Solution solution;
    private final @Nullable Throwable error;

    private ScenarioResult(K key, @Nullable Solution solution, @Nullable Throwable error) {
        this.key = key;
        this.solution = solution;
        this.error = error;
    }

    static <K> ScenarioResult<K> solved(K key, Solution solution) {
        return new ScenarioResult<>(key, solution, null);
    }

    static <K> ScenarioResult<K> failed(K key, Throwable error) {
        return new ScenarioResult<>(key, null, error);
    }

    /** Returns the scenario's key. */
    public K key() {
        return key;
    }

    /** Returns whether there is a solution, and it is optimal. */
    public boolean isOptimal() {
        return solution != null && solution.isOptimal();
    }

    /**
     * Returns the solution, whatever its status.
     *
     * @throws IllegalStateException if there is an {@link #error()} instead, which is then the cause
     */
    public Solution solution() {
        if (solution == null) {
            throw new IllegalStateException("scenario " + key + " has no solution: " + message(), error);
        }
        return solution;
    }

    /** Returns what was thrown, if the scenario has no solution. */
    public Optional<Throwable> error() {
        return Optional.ofNullable(error);
    }

    /** Returns one sentence on the outcome: the solution's message, or the error. */
    public String message() {
        return solution != null ? solution.message() : String.valueOf(error);
    }

    @Override
    public String toString() {
        return key + ": " + message();
    }
}
