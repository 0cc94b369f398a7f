package org.tandemopt;

import java.io.Serializable;

/** The handles of problems that have no model behind them. */
final class IndexHandle {
    private IndexHandle() {}

    record OfVariable(int index, long owner) implements Handle.Variable, Serializable {}

    record OfRow(int index, long owner) implements Handle.Row, Serializable {}

    record OfParameter(int index, long owner) implements Handle.Parameter, Serializable {}
}
