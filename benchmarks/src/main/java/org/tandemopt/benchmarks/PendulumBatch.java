package org.tandemopt.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tandemopt.Problem;
import org.tandemopt.model.gallery.Gallery;
import org.tandemopt.solver.Batch;
import org.tandemopt.solver.Scenario;

/** A JVM of its own that solves a batch on request: the gallery's pendulum, released from many angles. */
final class PendulumBatch implements AutoCloseable {
    private final Process process;
    private final PrintStream requests;
    private final BufferedReader answers;

    PendulumBatch(int variables, int workers) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), PendulumBatch.class.getName()));
        command.addAll(List.of(Integer.toString(variables), Integer.toString(workers)));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = new PrintStream(process.getOutputStream(), true, StandardCharsets.UTF_8);
        answers = process.inputReader(StandardCharsets.UTF_8);
    }

    /** Takes the numbers of variables and workers, and answers each count of scenarios with their total objective. */
    public static void main(String[] arguments) throws IOException {
        Problem pendulum = pendulum(Integer.parseInt(arguments[0]));
        Batch batch = Batch.of(pendulum).withWorkers(Integer.parseInt(arguments[1]));
        BufferedReader counts = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String count = counts.readLine(); count != null; count = counts.readLine()) {
            System.out.println(batch.solve(scenarios(pendulum, Integer.parseInt(count)))
                    .mapToDouble(
                            result -> result.isOptimal() ? result.solution().objective() : Double.NaN)
                    .sum());
        }
    }

    static Problem pendulum(int variables) {
        return Gallery.optimalControl(variables).toProblem();
    }

    static Stream<Scenario<Integer>> scenarios(Problem pendulum, int count) {
        return IntStream.range(0, count).mapToObj(k -> {
            double angle = 0.5 + (double) k / count;
            return Scenario.of(k).withBounds(pendulum.variable(0), angle, angle);
        });
    }

    void begin(int scenarios) {
        requests.println(scenarios);
    }

    /** Waits for the batch to end, and returns its total objective. */
    double await() throws IOException {
        String answer = answers.readLine();
        if (answer == null || Double.isNaN(Double.parseDouble(answer))) {
            throw new IllegalStateException("a scenario was not solved");
        }
        return Double.parseDouble(answer);
    }

    @Override
    public void close() {
        process.destroy();
    }
}
