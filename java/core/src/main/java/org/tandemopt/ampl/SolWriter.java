package org.tandemopt.ampl;

import org.tandemopt.Problem;

/** Writes a text .sol file in the one layout that all of Pyomo's interfaces, JuMP and AMPL accept. */
final class SolWriter {
    private final TextOutput out;

    SolWriter(TextOutput out) {
        this.out = out;
    }

    /** Some readers count lines, so the message takes exactly one. */
    void writeHead(String message, NlHeader header) {
        String oneLine = message.strip().replace('\r', ' ').replace('\n', ' ');
        out.line(" \n" + (oneLine.isEmpty() ? " " : oneLine) + "\n\nOptions");
        out.number(header.options.length + (header.hasBoundTolerance() ? 2 : 0), '\n');
        for (int option : header.options) {
            out.number(option, '\n');
        }
        writeNumbers(header.rows, header.rows, header.variables, header.variables);
        if (header.hasBoundTolerance()) {
            out.number(header.boundTolerance, '\n');
        }
    }

    void writeNumbers(double... values) {
        for (double value : values) {
            out.number(value, '\n');
        }
    }

    void writeTail(int resultCode, Problem problem, double[] boundDuals) {
        out.line("objno 0 " + resultCode);
        writeBoundDuals("ipopt_zU_out", false, problem, boundDuals);
        writeBoundDuals("ipopt_zL_out", true, problem, boundDuals);
    }

    /** Every finite bound gets an entry, as from Ipopt, since scripts look them up without a default. */
    private void writeBoundDuals(String name, boolean lower, Problem problem, double[] boundDuals) {
        int entries = 0;
        for (int i = 0; i < boundDuals.length; i++) {
            entries += isBounded(problem, i, lower) ? 1 : 0;
        }
        out.line("suffix " + NlData.REAL_SUFFIX + " " + entries + " " + (name.length() + 1) + " 0 0\n" + name);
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
