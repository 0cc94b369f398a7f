package org.tandemopt.ampl;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Problem;
import org.tandemopt.ProblemSource;
import org.tandemopt.Solution;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.FileFailure;
import org.tandemopt.internal.ad.eval.Listing;
import org.tandemopt.internal.structure.ElementaryFormulas;

/**
 * A model read from an .nl file, as AMPL, Pyomo and JuMP write them: text or binary, plain or compressed with gzip. It
 * is immutable, and keeps no file open.
 */
public final class NlFile implements ProblemSource {
    private static final int GZIP_FIRST_BYTE = 0x1F;

    private final NlHeader header;
    private final Problem problem;
    private final @Nullable WarmStart warmStart;
    private final Suffixes suffixes;
    private final List<String> notes;

    /** What to do with integer variables and special ordered sets. */
    public enum Integers {
        /** Throw an {@link NlFormatException}. */
        REFUSE,
        /** Treat the variables as continuous, with a note. */
        RELAX,
        /** Keep them, with their branching priorities, so that the solver searches over them. */
        KEEP
    }

    /** What a suffix gives a number to. */
    public enum SuffixKind {
        /** Each variable. */
        VARIABLES(NlData.ON_VARIABLES),
        /** Each row. */
        ROWS(NlData.ON_ROWS),
        /** Each objective. */
        OBJECTIVES(NlData.ON_OBJECTIVES);

        private final int code;

        SuffixKind(int code) {
            this.code = code;
        }
    }

    private NlFile(NlReader reader) {
        header = reader.header;
        problem = reader.builder.build();
        warmStart = reader.data.warmStart();
        suffixes = reader.data.suffixes;
        notes = List.copyOf(reader.notes);
    }

    /**
     * Reads a file, with names from the .row and .col files beside it if they exist. Integer variables are refused.
     *
     * @throws NlFormatException if the file is malformed, truncated or unsupported
     * @throws UncheckedIOException if it cannot be read
     */
    public static NlFile read(Path file) {
        return read(file, Integers.REFUSE);
    }

    /** As {@link #read(Path)}, with a choice about integer variables. */
    public static NlFile read(Path file, Integers integers) {
        return read(file, integers, List.of());
    }

    /**
     * As {@link #read(Path, Integers)}, for a model that may call imported functions. If it does, these shared
     * libraries are loaded into this process and their code runs, so name only ones that you trust. No other method
     * loads a library, whatever {@code AMPLFUNC} says. Calls are made one at a time, even by different solvers.
     */
    public static NlFile read(Path file, Integers integers, List<Path> functionLibraries) {
        try (InputStream stream = Files.newInputStream(file)) {
            NlReader reader = parse(stream, file.toString(), integers, functionLibraries, file);
            reader.builder.name(stubOf(file));
            return new NlFile(reader);
        } catch (IOException e) {
            throw FileFailure.of("cannot read " + file, e);
        }
    }

    /**
     * Reads a stream to its end, and leaves it open. The name stands for it in messages.
     *
     * @throws NlFormatException if the content is malformed, truncated or unsupported
     * @throws UncheckedIOException if it cannot be read
     */
    public static NlFile read(InputStream stream, String name, Integers integers) {
        try {
            NlReader reader = parse(stream, name, integers, List.of(), null);
            reader.builder.name(name);
            return new NlFile(reader);
        } catch (IOException e) {
            throw FileFailure.of("cannot read " + name, e);
        }
    }

    /**
     * Writes a model, or a problem that came from one or from a file, as a text .nl file that other solvers read. Its
     * names go to the .row and .col files beside it. Variables and rows keep their order, except that integer variables
     * move, in their order, behind the continuous ones, as the format demands. Parameters become their
     * values. A name that ends in {@code .gz} is compressed.
     *
     * @throws IllegalArgumentException if the problem has what no file can hold: callbacks, a user's function, a
     *     semi-continuous variable, a list of values, an indicator, or a variable in two special ordered sets
     * @throws UncheckedIOException if it cannot be written
     */
    public static void write(ProblemSource source, Path file) {
        Problem problem = ElementaryFormulas.of(source.toProblem());
        Listing listing = Listing.of(problem);
        try (TextOutput model = new TextOutput(file);
                TextOutput columns = new TextOutput(file.resolveSibling(stubOf(file) + ".col"));
                TextOutput rows = new TextOutput(file.resolveSibling(stubOf(file) + ".row"))) {
            NlWriter writer = new NlWriter(problem, listing, model);
            int longestColumn =
                    NameFile.write(columns, problem.variableCount(), k -> problem.variableName(writer.variableAt(k)));
            int longestRow = NameFile.write(
                    rows, problem.rowCount() + 1, i -> i < problem.rowCount() ? problem.rowName(i) : "objective");
            writer.write(longestRow, longestColumn);
            columns.commit();
            rows.commit();
            model.commit();
        }
    }

    /** Returns the problem, with exact sparse derivatives. Of several objectives it has the first. */
    public Problem problem() {
        return problem;
    }

    @Override
    public Problem toProblem() {
        return problem;
    }

    /** Returns the file's starting point with its multipliers, if it gives any multiplier. */
    public Optional<WarmStart> warmStart() {
        return Optional.ofNullable(warmStart);
    }

    /** Returns a suffix's value for every item of its kind, 0 where the file lists none; empty if it has no such suffix. */
    public Optional<double[]> suffix(SuffixKind kind, String name) {
        return Optional.ofNullable(suffixes.get(kind.code, name));
    }

    /** Returns a sentence for each thing in the file that was set aside or changed. */
    public List<String> notes() {
        return notes;
    }

    /**
     * Writes a .sol file, whole or not at all.
     *
     * @param resultCode AMPL's {@code solve_result_num}; callers take anything below 200 for success
     * @param message what callers show to the user; line breaks become spaces
     * @throws UncheckedIOException if it cannot be written
     */
    public void writeSolution(Path file, Solution solution, int resultCode, String message) {
        writeSolution(file, solution, resultCode, message, Map.of(), Map.of());
    }

    /**
     * As {@link #writeSolution(Path, Solution, int, String)}, with further suffixes by name: each has a value for every
     * variable, or for every row. An entry that is NaN is left out. {@code ipopt_zL_out} and {@code ipopt_zU_out}
     * replace those that the solution gives.
     */
    public void writeSolution(
            Path file,
            Solution solution,
            int resultCode,
            String message,
            Map<String, double[]> variableSuffixes,
            Map<String, double[]> rowSuffixes) {
        try (SolWriter writer = new SolWriter(file, header)) {
            writer.writeAnswer(message, solution.duals(), solution.values(), resultCode);
            writer.writeBoundDuals(solution.problem(), solution.boundDuals(), variableSuffixes.keySet());
            writer.writeSuffixes(NlData.ON_VARIABLES, variableSuffixes);
            writer.writeSuffixes(NlData.ON_ROWS, rowSuffixes);
            writer.commit();
        }
    }

    /**
     * Writes a .sol file with an outcome and no values, for a model whose reading was broken off. Only the model's
     * header is read.
     */
    public static void writeOutcome(Path model, Path file, int resultCode, String message) {
        try (InputStream stream = Files.newInputStream(model);
                InputStream plain = unpacked(stream, model.toString());
                SolWriter writer = new SolWriter(file, new NlHeader(new TextInput(model.toString(), plain)))) {
            writer.writeOutcome(message, resultCode);
            writer.commit();
        } catch (IOException e) {
            throw FileFailure.of("cannot read " + model, e);
        }
    }

    private static NlReader parse(
            InputStream source, String name, Integers integers, List<Path> libraries, @Nullable Path file)
            throws IOException {
        try (InputStream plain = unpacked(source, name)) {
            NlReader reader = new NlReader(name, plain, libraries);
            if (file != null) {
                readNames(file, stubOf(file), reader);
            }
            reader.read(integers);
            return reader;
        } catch (EOFException e) {
            throw new NlFormatException(NlInput.printable(name + ": the compressed data is truncated"));
        } catch (ZipException e) {
            throw new NlFormatException(
                    NlInput.printable(name + ": the compressed data is damaged (" + e.getMessage() + ")"));
        }
    }

    private static InputStream unpacked(InputStream source, String name) throws IOException {
        PushbackInputStream stream = new PushbackInputStream(source) {
            /** Frees a decompressor without closing the caller's stream. */
            @Override
            public void close() {}
        };
        int first = stream.read();
        if (first >= 0) {
            stream.unread(first);
        }
        return first == GZIP_FIRST_BYTE ? new Decompressor(name, stream) : stream;
    }

    private static void readNames(Path file, String stub, NlReader reader) throws IOException {
        NlHeader header = reader.header;
        Path columnFile = file.resolveSibling(stub + ".col");
        Path rowFile = file.resolveSibling(stub + ".row");
        // Pyomo leaves both files empty when it writes no names.
        if (!header.declaresNames && isEmpty(columnFile) && isEmpty(rowFile)) {
            return;
        }
        NameFile columns = NameFile.read(columnFile, header.variables, header.definedVariables, reader.notes);
        NameFile rows = NameFile.read(rowFile, header.rows, header.objectives, reader.notes);
        if (columns != null) {
            reader.variableNames = columns;
            reader.builder.variableNames(columns);
        }
        if (rows != null) {
            reader.builder.rowNames(rows);
        }
    }

    private static boolean isEmpty(Path file) throws IOException {
        return Files.isRegularFile(file) && Files.size(file) == 0;
    }

    private static String withoutSuffix(String name, String suffix) {
        int start = name.length() - suffix.length();
        return name.regionMatches(true, start, suffix, 0, suffix.length()) ? name.substring(0, start) : name;
    }

    private static String stubOf(Path file) {
        return withoutSuffix(withoutSuffix(String.valueOf(file.getFileName()), ".gz"), ".nl");
    }
}
