package org.tandemopt.ampl;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.tandemopt.Problem;

/** Writes a text .sol file in the one layout that all of Pyomo's interfaces, JuMP and AMPL accept. */
final class SolWriter {
    private static final int REAL_VARIABLE_SUFFIX = 4;

    private final OutputStream out;
    private final Decimals decimals = new Decimals();
    private final byte[] buffer = new byte[1 << 16];
    private int length;

    SolWriter(OutputStream out) {
        this.out = out;
    }

    /** Some readers count lines, so the message takes exactly one. */
    void writeHead(String message, NlHeader header) throws IOException {
        String oneLine = message.strip().replace('\r', ' ').replace('\n', ' ');
        line(" \n" + (oneLine.isEmpty() ? " " : oneLine) + "\n\nOptions");
        number(header.options.length + (header.hasBoundTolerance() ? 2 : 0), '\n');
        for (int option : header.options) {
            number(option, '\n');
        }
        writeNumbers(header.rows, header.rows, header.variables, header.variables);
        if (header.hasBoundTolerance()) {
            number(header.boundTolerance, '\n');
        }
    }

    void writeNumbers(double... values) throws IOException {
        for (double value : values) {
            number(value, '\n');
        }
    }

    void writeTail(int resultCode, Problem problem, double[] boundDuals) throws IOException {
        line("objno 0 " + resultCode);
        writeBoundDuals("ipopt_zU_out", false, problem, boundDuals);
        writeBoundDuals("ipopt_zL_out", true, problem, boundDuals);
        flush();
    }

    /** Every finite bound gets an entry, as from Ipopt, since scripts look them up without a default. */
    private void writeBoundDuals(String name, boolean lower, Problem problem, double[] boundDuals) throws IOException {
        int entries = 0;
        for (int i = 0; i < boundDuals.length; i++) {
            entries += isBounded(problem, i, lower) ? 1 : 0;
        }
        line("suffix " + REAL_VARIABLE_SUFFIX + " " + entries + " " + (name.length() + 1) + " 0 0\n" + name);
        boolean positive = lower != problem.maximizes();
        for (int i = 0; i < boundDuals.length; i++) {
            if (isBounded(problem, i, lower)) {
                number(i, ' ');
                number(positive ? Math.max(boundDuals[i], 0) : Math.min(boundDuals[i], 0), '\n');
            }
        }
    }

    private static boolean isBounded(Problem problem, int variable, boolean lower) {
        return Double.isFinite(lower ? problem.lowerBound(variable) : problem.upperBound(variable));
    }

    private void number(double value, char separator) throws IOException {
        if (length + Decimals.LONGEST >= buffer.length) {
            flush();
        }
        length = decimals.format(value, buffer, length);
        buffer[length++] = (byte) separator;
    }

    private void line(String text) throws IOException {
        flush();
        out.write((text + '\n').getBytes(StandardCharsets.UTF_8));
    }

    private void flush() throws IOException {
        out.write(buffer, 0, length);
        length = 0;
    }
}
