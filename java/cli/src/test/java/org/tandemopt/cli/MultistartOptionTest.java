package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tandemopt.ampl.NlFile;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;

class MultistartOptionTest {
    @TempDir
    Path folder;

    private Cli cli;
    private Path wells;

    /** The slope 12 x (x - 1)(x + 2) gives minima of -5 at 1, where it starts, and of -32 at -2. */
    @BeforeEach
    void writeModel() {
        Model model = new Model();
        Variable x = model.variable("x").start(1.1);
        model.minimize(
                x.pow(4).times(3).plus(x.pow(3).times(4)).minus(x.squared().times(12)));
        cli = new Cli(folder);
        wells = folder.resolve("wells.nl");
        NlFile.write(model, wells);
    }

    @Test
    void theBestOptimumIsTheAnswer() throws IOException {
        assertThat((Double) cli.run(wells, "--json").json().get("objective")).isCloseTo(-5, within(1e-7));
        assertThat((Double) cli.run(wells, "multistart=8", "--json").json().get("objective"))
                .isCloseTo(-32, within(1e-7));
    }

    @Test
    void theLogRanksTheOptimaAndTheSolFileHoldsTheBest() {
        Cli.Output output = cli.run(wells, "-AMPL", "multistart=8", "multistart_seed=3", "multistart_workers=1");

        assertThat(output.out())
                .containsSubsequence(
                        "8 of 8 starts (8 optimal) and found 2 distinct optima",
                        "Optimum 1 has objective -3.20000000e+01",
                        "Optimum 2 has objective -5.00000000e+00");
        assertThat(folder.resolve("wells.sol")).content().containsPattern("objective -3(2\\.0|1\\.99999)");
    }

    @Test
    void anInterruptionBeforeAnyStartEndsAsACancelledSolve() {
        Thread.currentThread().interrupt();
        Cli.Output output = cli.run("demo", "multistart=8");
        Thread.interrupted();

        assertThat(output.out()).contains("No start had finished.", "EXIT: Interrupted");
    }
}
