package org.tandemopt.cli.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.FileFailure;

/** The files that a run reads, which none of its outputs may replace. */
public final class InputFiles {
    private final List<Path> files = new ArrayList<>();

    /** Adds a file, unless it is null. */
    public InputFiles add(@Nullable Path file) {
        if (file != null) {
            files.add(file);
        }
        return this;
    }

    /** Adds a model with its name files. Those count even if they are absent, since the next run would read them. */
    public InputFiles addModel(Path model) {
        String stub = ModelFiles.stubOf(model.toString());
        return add(model).add(Path.of(stub + ".row")).add(Path.of(stub + ".col"));
    }

    /** Refuses an output that is an input under any name. Null stands for no output. */
    public void requireSpared(@Nullable Path output) {
        if (output == null) {
            return;
        }
        try {
            for (Path input : files) {
                if (isSame(output, input)) {
                    throw new IllegalArgumentException(
                            "writing " + output + " would replace " + input + ", which is an input");
                }
            }
        } catch (IOException e) {
            throw FileFailure.of("cannot write " + output, e);
        }
    }

    /** A device or a pipe may serve both ways, as nothing of it is replaced. */
    private static boolean isSame(Path output, Path input) throws IOException {
        if (Files.exists(output) || Files.exists(input)) {
            return Files.isRegularFile(output) && Files.isRegularFile(input) && Files.isSameFile(output, input);
        }
        return withRealFolder(output).equals(withRealFolder(input));
    }

    private static Path withRealFolder(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        return folder != null && Files.isDirectory(folder) ? folder.toRealPath().resolve(file.getFileName()) : file;
    }
}
