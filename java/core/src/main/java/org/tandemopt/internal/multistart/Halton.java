package org.tandemopt.internal.multistart;

import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Halton's low-discrepancy sequence, with each digit scrambled by a seeded affine map (Matoušek, 1998). Unlike Sobol's
 * it needs no table, so it has any dimension, and any point can be computed alone.
 */
final class Halton {
    private final int[] bases;
    private final long seed;

    Halton(int dimension, long seed) {
        this.bases = primes(dimension);
        this.seed = seed;
    }

    /** Returns a point strictly inside the unit cube. */
    double[] point(int index) {
        SplittableRandom scrambling = new SplittableRandom(seed);
        double[] point = new double[bases.length];
        for (int j = 0; j < point.length; j++) {
            point[j] = radicalInverse(index, bases[j], scrambling);
        }
        return point;
    }

    /** Draws equally many random numbers for every index, so that all points share one scrambling. */
    private static double radicalInverse(int index, int base, SplittableRandom scrambling) {
        double sum = 0;
        double weight = 1;
        int rest = index;
        for (int reach = Integer.MAX_VALUE; reach > 0; reach /= base) {
            long multiplier = scrambling.nextInt(1, base);
            long digit = (multiplier * (rest % base) + scrambling.nextInt(base)) % base;
            weight /= base;
            sum += (double) digit * weight;
            rest /= base;
        }
        return sum + weight / 2;
    }

    private static int[] primes(int count) {
        // Rosser's bound on the n-th prime holds from n = 6.
        double n = Math.max(count, 6);
        int limit = (int) (n * (Math.log(n) + Math.log(Math.log(n))));
        BitSet composite = new BitSet(limit);
        int[] primes = new int[count];
        int prime = 1;
        for (int found = 0; found < count; found++) {
            prime = composite.nextClearBit(prime + 1);
            primes[found] = prime;
            for (long multiple = (long) prime * prime; multiple <= limit; multiple += prime) {
                composite.set((int) multiple);
            }
        }
        return primes;
    }
}
