package org.tandemopt.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.ampl.NlFile;
import org.tandemopt.cli.io.ExitCode;
import org.tandemopt.cli.io.InputFiles;
import org.tandemopt.cli.io.Interruption;
import org.tandemopt.cli.io.ModelFiles;
import org.tandemopt.cli.io.Terminal;
import org.tandemopt.cli.io.Text;
import org.tandemopt.cli.io.TextFile;
import org.tandemopt.cli.io.Version;
import org.tandemopt.cli.ipopt.ReducedHessian;
import org.tandemopt.cli.ipopt.SensitivitySuffixes;
import org.tandemopt.cli.ipopt.SingleSolve;
import org.tandemopt.cli.ipopt.StatedModel;
import org.tandemopt.cli.options.CommandOption;
import org.tandemopt.cli.options.OptionSources;
import org.tandemopt.cli.options.Settings;
import org.tandemopt.cli.result.CommandLog;
import org.tandemopt.cli.result.Outcome;
import org.tandemopt.cli.result.RunResult;
import org.tandemopt.cli.result.ValueTable;
import org.tandemopt.internal.Deadline;
import org.tandemopt.internal.FileFailure;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.solver.Diagnosis;
import org.tandemopt.solver.Finding;
import org.tandemopt.solver.Solver;

/** One solve by the command, from its settings to its outputs. */
final class SolveJob {
    // The bits of the option wantsol.
    private static final int WRITE_SOL = 1;
    private static final int PRINT_VARIABLES = 2;
    private static final int PRINT_DUALS = 4;

    /** Up to this many variables and rows, a diagnosis fits in the second that callers allow past a time limit. */
    private static final int QUICKLY_DIAGNOSED = 5000;

    /** Reading gets this long even past the time limit, so that a small model's answer always has its values. */
    private static final double LEAST_READING_SECONDS = 0.5;

    private final Settings settings;
    private final Outputs outputs;
    private final Terminal terminal;
    private final List<String> notes;
    private final long readingBegan = System.nanoTime();
    private final Deadline deadline;
    private final SensitivitySuffixes estimates = new SensitivitySuffixes();
    private final Map<String, double[]> variableSuffixes = new LinkedHashMap<>();
    private @Nullable NlFile file;
    private @Nullable WarmStart warmStart;
    private @Nullable Path solFile;
    private @Nullable ReducedHessian reducedHessian;
    private String reducedHessianText = "";

    /** Takes the place of the solver. It starts the log itself, and may add notes. */
    interface Runner {
        Solution run(CommandLog log, List<String> notes);
    }

    SolveJob(Settings settings, InputFiles inputs, Outputs outputs, Terminal terminal) {
        this.settings = settings;
        this.outputs = outputs;
        this.terminal = terminal;
        if (settings.count(CommandOption.MULTISTART) > 0) {
            settings.noteUnused("multistart", StatedModel.SINGLE_SOLVE_OPTIONS);
        }
        notes = new ArrayList<>(settings.notes());
        // Callers count a time limit from the start of the process, and kill it soon after.
        deadline = Deadline.after(settings.options().get(Option.TIME_LIMIT) - terminal.elapsedSeconds());
        outputs.requireWritable(inputs);
        inputs.requireSpared(settings.path(CommandOption.OUTPUT_FILE));
        if (settings.options().get(Option.LINEAR_SOLVER) == Options.LinearSolver.PARDISO) {
            // MKL loads while the model is read. The solve waits for it, and warns if it is absent.
            Thread loader = new Thread(Solver::preload, "tandem-preload");
            loader.setDaemon(true);
            loader.start();
        }
    }

    /** Solves the model that a stub stands for, and returns the exit code. */
    static int solveFile(String stub, boolean wantsSol, List<String> options, Outputs outputs, Terminal terminal) {
        Path model = ModelFiles.find(stub);
        Path sol = ModelFiles.solutionOf(model);
        if (wantsSol) {
            // If this run is refused, an earlier answer must not pass for its own.
            ModelFiles.discard(sol);
        }
        Settings settings = OptionSources.read(options, terminal);
        InputFiles inputs = settings.inputs().addModel(model);
        SolveJob job = new SolveJob(settings, inputs, outputs, terminal);
        job.solFile = wantsSol || job.wants(WRITE_SOL) ? sol : null;
        inputs.requireSpared(job.solFile);
        return job.readAndSolve(model);
    }

    /** Solves a problem, whose making since this job's own counts as reading, and returns the exit code. */
    int solve(Problem problem) {
        return solve(problem, null);
    }

    /** As {@link #solve(Problem)}, by a runner in place of the solver if there is one. */
    @SuppressWarnings("try") // The interruption works by being open.
    int solve(Problem problem, @Nullable Runner runner) {
        try (Interruption interruption = new Interruption();
                PrintStream logFile = openLogFile()) {
            return solve(problem, runner, logFile);
        }
    }

    @SuppressWarnings("try") // The interruption works by being open.
    private int readAndSolve(Path path) {
        try (Interruption interruption = new Interruption()) {
            Problem problem;
            try {
                problem = Deadline.after(Math.max(deadline.remainingSeconds(), LEAST_READING_SECONDS))
                        .call(() -> read(path));
            } catch (SolveAborted stop) {
                return endUnread(path, Outcome.of(stop.status()));
            }
            try (PrintStream logFile = openLogFile()) {
                return solve(problem, null, logFile);
            }
        }
    }

    private int solve(Problem problem, @Nullable Runner runner, @Nullable PrintStream logFile) {
        double readingSeconds = (System.nanoTime() - readingBegan) / 1e9;
        CommandLog log = log(logFile);
        Solution solution = deadline.call(() -> runner == null ? run(problem, log) : runner.run(log, notes));
        notes.addAll(solution.notes());
        double totalSeconds = terminal.elapsedSeconds();
        if (file != null && solFile != null) {
            variableSuffixes.putAll(estimates.ofVariables());
            Outcome.writeSol(file, solution, solFile, variableSuffixes, estimates.ofRows());
        }
        RunResult result =
                new RunResult(solution, settings.options(), notes, diagnose(solution), readingSeconds, totalSeconds);
        show(result, log);
        outputs.write(result, terminal);
        if (logFile != null) {
            TextFile.requireWritten(logFile, String.valueOf(settings.path(CommandOption.OUTPUT_FILE)));
        }
        return solution.isOptimal() || solFile != null ? ExitCode.DONE : ExitCode.NOT_OPTIMAL;
    }

    private int endUnread(Path model, Outcome outcome) {
        String message = outcome.phrase() + " while the model was being read, so there is no result.";
        terminal.err().println("tandem: " + message);
        if (solFile == null) {
            return ExitCode.NOT_OPTIMAL;
        }
        NlFile.writeOutcome(model, solFile, outcome.code(), Version.NAME + ": " + message);
        return ExitCode.DONE;
    }

    private Problem read(Path path) {
        StatedModel model = new StatedModel(path, settings);
        file = model.file();
        notes.addAll(model.notes());
        if (solFile != null) {
            TextFile.requireWritable(solFile);
        }
        if (settings.isOn(CommandOption.RUN_SENS)) {
            SensitivitySuffixes.requireIn(file, settings.count(CommandOption.N_SENS_STEPS));
        }
        if (settings.isOn(CommandOption.COMPUTE_RED_HESSIAN)) {
            reducedHessian = new ReducedHessian(file);
        }
        if (settings.isOn(CommandOption.WARM_START_INIT_POINT)) {
            warmStart = file.warmStart().orElse(null);
            if (warmStart == null) {
                notes.add("The file holds no multipliers to start from, so only its variables are used.");
            }
        }
        return model.problem();
    }

    private Solution run(Problem problem, CommandLog log) {
        if (settings.count(CommandOption.MULTISTART) > 0) {
            return runMultistart(problem, log);
        }
        try (SingleSolve single = Deadline.NONE.call(() -> new SingleSolve(problem, settings, log, notes))) {
            log.start(problem, settings.options(), notes);
            if (problem.isDiscrete()) {
                single.solver().onIncumbent(log.searchLog());
            }
            Solution solution = single.solve(warmStart);
            variableSuffixes.putAll(single.suffixesOf(solution));
            if (file != null && settings.isOn(CommandOption.RUN_SENS)) {
                estimates.estimate(file, settings.count(CommandOption.N_SENS_STEPS), single.solver(), solution, notes);
            }
            if (reducedHessian != null) {
                reducedHessianText = reducedHessian.text(single.solver(), notes);
            }
            return solution;
        }
    }

    private Solution runMultistart(Problem problem, CommandLog log) {
        if (warmStart != null) {
            notes.add("Multistart does not use the file's multipliers.");
        }
        log.start(problem, settings.options(), notes);
        MultistartRun run = MultistartRun.of(problem, settings.options(), settings);
        notes.addAll(run.notes());
        return run.best();
    }

    private CommandLog log(@Nullable PrintStream logFile) {
        List<CommandLog.Target> targets = new ArrayList<>();
        if (!outputs.takesStandardOutput()) {
            targets.add(new CommandLog.Target(terminal.out(), settings.count(CommandOption.PRINT_LEVEL)));
        }
        if (logFile != null) {
            targets.add(new CommandLog.Target(logFile, settings.count(CommandOption.FILE_PRINT_LEVEL)));
        }
        return new CommandLog(targets);
    }

    private @Nullable PrintStream openLogFile() {
        Path path = settings.path(CommandOption.OUTPUT_FILE);
        StandardOpenOption mode = settings.isOn(CommandOption.FILE_APPEND)
                ? StandardOpenOption.APPEND
                : StandardOpenOption.TRUNCATE_EXISTING;
        try {
            return path == null
                    ? null
                    : new PrintStream(
                            Files.newOutputStream(path, StandardOpenOption.CREATE, mode),
                            false,
                            StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw FileFailure.of("cannot write " + path, e);
        }
    }

    private List<Finding> diagnose(Solution solution) {
        Problem problem = solution.problem();
        boolean timeIsUp = solution.status() == Status.TIME_LIMIT || solution.status() == Status.CANCELLED;
        boolean tooSlow = timeIsUp && problem.variableCount() + problem.rowCount() > QUICKLY_DIAGNOSED;
        if (outputs.needsDiagnosis()) {
            return Diagnosis.of(solution).findings();
        }
        try {
            return solution.isOptimal() || tooSlow
                    ? List.of()
                    : Diagnosis.of(solution).findings();
        } catch (RuntimeException | OutOfMemoryError e) {
            // Nobody asked for this diagnosis, so it must not cost the caller the answer.
            terminal.err().println("tandem: the diagnosis failed with " + Text.oneLine(e.toString()));
            return List.of();
        }
    }

    private void show(RunResult result, CommandLog log) {
        Solution solution = result.solution();
        if (solFile == null) {
            log.fit(result);
        }
        log.finish(result);
        log.append(reducedHessianText);
        if (outputs.showsEveryFinding()) {
            log.allFindings(result.findings());
        } else if (!solution.isOptimal()) {
            log.topFindings(result.findings());
        }
        if (wants(PRINT_VARIABLES) && !outputs.takesStandardOutput()) {
            terminal.out().print(ValueTable.variables(solution));
        }
        if (wants(PRINT_DUALS) && !outputs.takesStandardOutput()) {
            terminal.out().print(ValueTable.duals(solution));
        }
    }

    private boolean wants(int bit) {
        return (settings.count(CommandOption.WANTSOL) & bit) != 0;
    }
}
