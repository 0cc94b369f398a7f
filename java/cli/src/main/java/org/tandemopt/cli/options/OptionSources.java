package org.tandemopt.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Options;
import org.tandemopt.cli.io.Terminal;
import org.tandemopt.cli.io.TextFile;

/** Gathers options in Ipopt's order, in which the later wins: the environment, the arguments, the option file. */
public final class OptionSources {
    private static final List<String> VARIABLES = List.of("ipopt_options", "tandem_options");
    private static final List<String> DEFAULT_FILES = List.of("tandem.opt", "ipopt.opt");
    private static final int MOST_THREADS = 4;

    private OptionSources() {}

    /** The settings of one solve, from every source. */
    public static Settings read(List<String> arguments, Terminal terminal) {
        Settings settings = new Settings(Options.defaults().withThreads(threadsOfOneSolve()));
        for (String variable : VARIABLES) {
            settings.apply(
                    OptionText.ofEnvironment(variable, terminal.environment().getOrDefault(variable, "")));
        }
        settings.apply(assignments(arguments));
        applyFile(settings, settings.isGiven(CommandOption.OPTION_FILE_NAME) ? named(settings) : standard(terminal));
        return settings;
    }

    /** The settings from the arguments alone and the file that they name, for runs that must be repeatable. */
    public static Settings ofArguments(List<String> arguments) {
        Settings settings = new Settings(Options.defaults());
        settings.apply(assignments(arguments));
        applyFile(settings, named(settings));
        return settings;
    }

    /** The library is a guest and takes one thread; the command has the process to itself. */
    private static int threadsOfOneSolve() {
        return Math.min(Runtime.getRuntime().availableProcessors(), MOST_THREADS);
    }

    private static List<Assignment> assignments(List<String> arguments) {
        List<Assignment> assignments = new ArrayList<>();
        for (String argument : arguments) {
            assignments.addAll(OptionText.ofArgument(argument));
        }
        return assignments;
    }

    private static void applyFile(Settings settings, @Nullable Path file) {
        if (file == null) {
            return;
        }
        settings.setOptionFile(file);
        List<Assignment> assignments = OptionText.ofFile(file.toString(), TextFile.read(file));
        if (!assignments.isEmpty()) {
            settings.note("Options were read from " + file + "; they override arguments.");
            settings.apply(assignments);
        }
    }

    /** Ipopt passes over a missing file, so scripts name one that they may not have written. */
    private static @Nullable Path named(Settings settings) {
        Path file = settings.path(CommandOption.OPTION_FILE_NAME);
        if (file != null && Files.notExists(file)) {
            settings.note("The option file " + file + " does not exist.");
            return null;
        }
        return file;
    }

    private static @Nullable Path standard(Terminal terminal) {
        for (String name : DEFAULT_FILES) {
            Path file = terminal.directory().resolve(name);
            if (Files.isRegularFile(file)) {
                return file;
            }
        }
        return null;
    }
}
