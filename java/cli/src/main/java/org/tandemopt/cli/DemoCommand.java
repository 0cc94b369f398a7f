package org.tandemopt.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.tandemopt.cli.io.Terminal;
import org.tandemopt.cli.options.OptionSources;
import org.tandemopt.cli.options.Settings;
import org.tandemopt.model.gallery.Gallery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves a built-in problem, so that a newcomer needs no model file. */
@Command(
        name = "demo",
        description = "Solve a built-in 2D control problem on PARDISO: heat a plate to a target temperature.")
final class DemoCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(names = "--size", paramLabel = "N", description = "The least number of variables; ${DEFAULT-VALUE}.")
    private int size = 100_000;

    @Parameters(paramLabel = "key=value", description = "Options; 'tandem options' lists them.")
    private List<String> options = new ArrayList<>();

    @Mixin
    private Outputs outputs = new Outputs();

    DemoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (size < 1) {
            throw new IllegalArgumentException("--size takes a whole number from 1, not " + size);
        }
        options.add(0, "linear_solver=pardiso");
        Settings settings = OptionSources.ofArguments(options);
        SolveJob job = new SolveJob(settings, settings.inputs(), outputs, terminal);
        return job.solve(Gallery.ellipticControl(size).toProblem());
    }
}
