package org.tandemopt.cli;

import java.util.ArrayList;
import java.util.List;
import org.tandemopt.cli.io.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Solves a model, and tells all that is wrong with it. */
@Command(
        name = "diagnose",
        description = "Solve a model, then name its conflicting, dependent, badly scaled or undefined parts.")
final class DiagnoseCommand implements Runnable {
    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "MODEL", description = "An .nl or .nl.gz file, or its stub.")
    private String model = "";

    @Parameters(index = "1..*", paramLabel = "key=value", description = "Options; max_iter=0 examines the start.")
    private List<String> options = new ArrayList<>();

    @Mixin
    private Outputs outputs = new Outputs();

    DiagnoseCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        options.add(0, "print_level=1");
        outputs.showEveryFinding();
        SolveJob.solveFile(model, false, options, outputs, terminal);
    }
}
