package org.tandemopt.internal.kkt;

import org.tandemopt.linalg.symbolic.Workload;

/**
 * Decides, from the analysis alone, which factoriser ends a solve soonest. No decision reads a clock, or asks whether a
 * library is loaded already, so the same problem takes the same steps in every process.
 */
final class CostModel {
    /** The heap that one entry of a Java factor takes, with its share of fronts and of room to grow. */
    private static final double BYTES_PER_ENTRY = 18;

    /** About where 25 steps in a fresh JVM take as long in Java as on the kernel, with the time to load it. */
    private static final double LEAST_KERNEL_COST = 2e6;

    /** From this many multiplications on, a factorisation in Java takes over a second. */
    private static final double SLOW_IN_JAVA = 1e10;

    private CostModel() {}

    /** Whether the Java factor would leave half of the heap free. */
    static boolean fitsInHeap(Workload workload) {
        return workload.factorEntries() * BYTES_PER_ENTRY < Runtime.getRuntime().maxMemory() / 2.0;
    }

    /** The cost is the planned one or, since delayed pivots can raise it far above that, a measured one. */
    static boolean kernelPays(double cost) {
        return cost >= LEAST_KERNEL_COST;
    }

    /** Whether users should be told that the kernel is missing. */
    static boolean javaIsSlow(Workload workload) {
        return workload.multiplications() >= SLOW_IN_JAVA;
    }
}
