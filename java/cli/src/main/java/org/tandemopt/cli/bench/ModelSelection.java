package org.tandemopt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tandemopt.cli.io.ModelFiles;
import org.tandemopt.cli.io.TextFile;
import org.tandemopt.internal.FileFailure;
import picocli.CommandLine.Option;

/** Which models of a folder are solved. */
final class ModelSelection {
    @Option(names = "--only", paramLabel = "REGEX", description = "Solve the models whose names hold a match.")
    private Pattern only = Pattern.compile("");

    @Option(names = "--list", paramLabel = "FILE", description = "Solve the models that this file names.")
    private @Nullable Path list;

    /** The selected models by name, in order. Of a model that is there both plain and compressed, the plain one. */
    Map<String, Path> in(Path folder) {
        Predicate<String> selected = only.asPredicate().and(listed());
        Map<String, Path> models = new TreeMap<>();
        for (Path file : files(folder)) {
            String name = ModelFiles.nameOf(file);
            if (ModelFiles.isModel(file.toString()) && selected.test(name)) {
                models.putIfAbsent(name, file);
            }
        }
        if (models.isEmpty()) {
            throw new IllegalArgumentException("no .nl or .nl.gz file is selected in " + folder);
        }
        return models;
    }

    private Predicate<String> listed() {
        if (list == null) {
            return name -> true;
        }
        Set<String> names = TextFile.read(list)
                .lines()
                .map(line -> ModelFiles.stubOf(line.strip()))
                .collect(Collectors.toSet());
        return names::contains;
    }

    private static List<Path> files(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw FileFailure.of("cannot read " + folder, e);
        }
    }
}
