package org.tandemopt.internal.multistart;

import java.io.Serializable;

/** The starts that ended at one optimum: how many they are, and the number and the answer of the first. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the values are not changed.
public record Cluster(int firstStart, int hits, double objective, double[] values) implements Serializable {
    Cluster joinedBy(Cluster later) {
        return new Cluster(firstStart, hits + later.hits, objective, values);
    }
}
