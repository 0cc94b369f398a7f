package org.tandemopt.spark.example;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.tandemopt.solver.Batch;
import org.tandemopt.solver.Scenario;
import org.tandemopt.solver.ScenarioResult;

/** Dispatches a network for 1,000 hours of load on this machine's cores. It needs nothing of Spark. */
public final class DispatchLocally {
    private DispatchLocally() {}

    public static void main(String[] arguments) {
        try (Stream<ScenarioResult<Long>> results = dispatch(new PowerNetwork(6), 1000)) {
            DoubleSummaryStatistics cost = results.filter(ScenarioResult::isOptimal)
                    .mapToDouble(result -> result.solution().objective())
                    .summaryStatistics();
            System.out.printf(
                    Locale.ROOT,
                    "%d optimal; mean cost %.4f, highest %.4f%n",
                    cost.getCount(),
                    cost.getAverage(),
                    cost.getMax());
        }
    }

    public static Stream<ScenarioResult<Long>> dispatch(PowerNetwork network, int hours) {
        Stream<Scenario<Long>> scenarios = LongStream.range(0, hours)
                .mapToObj(hour -> Scenario.of(hour).with(network.load, PowerNetwork.loads(network.buses(), hour)));
        return Batch.of(network.model).solve(scenarios);
    }
}
