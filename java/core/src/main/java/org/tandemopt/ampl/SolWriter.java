package org.tandemopt.ampl;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.tandemopt.Problem;

/** Writes a text .sol file in the one layout that all of Pyomo's interfaces, JuMP and AMPL accept. */
final class SolWriter implements AutoCloseable {
    private final TextOutput out;
    private final NlHeader header;

    SolWriter(Path file, NlHeader header) {
        out = new TextOutput(file);
        this.header = header;
    }

    void writeAnswer(String message, double[] duals, double[] values, int resultCode) {
        if (values.length != header.variables || duals.length != header.rows) {
            throw new IllegalArgumentException("a solution of " + values.length + " variables and " + duals.length
                    + " rows is not for a model of " + header.variables + " and " + header.rows);
        }
        write(message, duals, values, resultCode);
    }

    void writeOutcome(String message, int resultCode) {
        write(message, new double[0], new double[0], resultCode);
    }

    void writeBoundDuals(Problem problem, double[] boundDuals, Set<String> givenSuffixes) {
        for (boolean lower : new boolean[] {false, true}) {
            String name = lower ? "ipopt_zL_out" : "ipopt_zU_out";
            if (!givenSuffixes.contains(name)) {
                writeBoundDuals(name, lower, problem, boundDuals);
            }
        }
    }

    void writeSuffixes(int kind, Map<String, double[]> suffixes) {
        int count = kind == NlData.ON_VARIABLES ? header.variables : header.rows;
        for (Map.Entry<String, double[]> suffix : suffixes.entrySet()) {
            double[] values = suffix.getValue();
            if (values.length != count || !suffix.getKey().matches("\\w+")) {
                throw new IllegalArgumentException(
                        "the suffix '" + suffix.getKey() + "' needs one word as its name, and " + count + " values");
            }
            beginSuffix(kind, suffix.getKey(), (int)
                    Arrays.stream(values).filter(value -> !Double.isNaN(value)).count());
            for (int i = 0; i < count; i++) {
                if (!Double.isNaN(values[i])) {
                    out.number(i, ' ').number(values[i], '\n');
                }
            }
        }
    }

    void commit() {
        out.commit();
    }

    @Override
    public void close() {
        out.close();
    }

    /** Some readers count lines, so the message takes exactly one. */
    private void write(String message, double[] duals, double[] values, int resultCode) {
        String oneLine = message.strip().replace('\r', ' ').replace('\n', ' ');
        out.line(" \n" + (oneLine.isEmpty() ? " " : oneLine) + "\n\nOptions");
        out.number(header.options.length + (header.hasBoundTolerance() ? 2 : 0), '\n');
        for (int option : header.options) {
            out.number(option, '\n');
        }
        writeNumbers(header.rows, duals.length, header.variables, values.length);
        if (header.hasBoundTolerance()) {
            out.number(header.boundTolerance, '\n');
        }
        writeNumbers(duals);
        writeNumbers(values);
        out.line("objno 0 " + resultCode);
    }

    private void writeNumbers(double... values) {
        for (double value : values) {
            out.number(value, '\n');
        }
    }

    private void beginSuffix(int kind, String name, int entries) {
        out.line("suffix " + (NlData.REAL_SUFFIX | kind) + " " + entries + " " + (name.length() + 1) + " 0 0\n" + name);
    }

    /** Every finite bound gets an entry, as from Ipopt, since scripts look them up without a default. */
    private void writeBoundDuals(String name, boolean lower, Problem problem, double[] boundDuals) {
        int entries = 0;
        for (int i = 0; i < boundDuals.length; i++) {
            entries += isBounded(problem, i, lower) ? 1 : 0;
        }
        beginSuffix(NlData.ON_VARIABLES, name, entries);
        boolean positive = lower != problem.maximizes();
        for (int i = 0; i < boundDuals.length; i++) {
            if (isBounded(problem, i, lower)) {
                out.number(i, ' ');
                out.number(positive ? Math.max(boundDuals[i], 0) : Math.min(boundDuals[i], 0), '\n');
            }
        }
    }

    private static boolean isBounded(Problem problem, int variable, boolean lower) {
        return Double.isFinite(lower ? problem.lowerBound(variable) : problem.upperBound(variable));
    }
}
