package org.tandemopt.cli.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.tandemopt.internal.FileFailure;

/** How the AMPL protocol names a model's files. */
public final class ModelFiles {
    private static final List<String> ENDINGS = List.of(".nl", ".nl.gz");

    private ModelFiles() {}

    /** The model that a stub stands for: stub.nl, stub.nl.gz, or else the name as given. */
    public static Path find(String stub) {
        for (String ending : ENDINGS) {
            Path file = Path.of(stub + ending);
            if (Files.isRegularFile(file)) {
                return file;
            }
        }
        Path given = Path.of(stub);
        return Files.exists(given) || isModel(stub) ? given : Path.of(stub + ENDINGS.get(0));
    }

    /** The .sol file beside a model. */
    public static Path solutionOf(Path model) {
        return Path.of(stubOf(model.toString()) + ".sol");
    }

    /** Deletes the .sol file of an earlier run. */
    public static void discard(Path solution) {
        try {
            if (Files.isRegularFile(solution)) {
                Files.delete(solution);
            }
        } catch (IOException e) {
            throw FileFailure.of("cannot replace " + solution, e);
        }
    }

    /** A model's name: that of its file, without the ending. */
    public static String nameOf(Path model) {
        return stubOf(String.valueOf(model.getFileName()));
    }

    public static boolean isModel(String name) {
        return !stubOf(name).equals(name);
    }

    /** A name without .nl or .nl.gz, in any case. */
    public static String stubOf(String name) {
        for (String ending : ENDINGS) {
            int start = name.length() - ending.length();
            if (name.regionMatches(true, start, ending, 0, ending.length())) {
                return name.substring(0, start);
            }
        }
        return name;
    }
}
