package org.tandemopt.internal;

import java.util.Locale;

/** Suggests what a mistyped name may have meant. */
public final class Spelling {
    private static final int LONGEST_COMPARED = 200;

    private Spelling() {}

    /** Returns the candidate that needs the fewest edits, ignoring case; the empty string if there is none. */
    public static String nearest(String typed, Iterable<String> candidates) {
        String wanted =
                typed.substring(0, Math.min(typed.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
        String nearest = "";
        double least = Double.POSITIVE_INFINITY;
        for (String candidate : candidates) {
            String known = candidate.toLowerCase(Locale.ROOT);
            // "tolerance" means "tol" although many letters differ.
            double weight = wanted.startsWith(known) || known.startsWith(wanted) ? 0.4 : 1;
            double distance = weight * editDistance(wanted, known);
            if (distance < least) {
                least = distance;
                nearest = candidate;
            }
        }
        return nearest;
    }

    private static int editDistance(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
