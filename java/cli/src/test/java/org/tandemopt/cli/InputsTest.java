package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No output replaces an input. */
class InputsTest {
    @TempDir
    Path folder;

    private Cli cli;
    private Path model;
    private Path columns;

    @BeforeEach
    void setUp() throws IOException {
        cli = new Cli(folder);
        model = cli.model("maximise_duals");
        columns = cli.write("maximise_duals.col", "a\nb\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--report=", "--json=", "output_file="})
    void aSolveSparesItsInputsUnderAnyName(String output) throws IOException {
        List<Path> inputs = List.of(
                model,
                columns,
                cli.write("maximise_duals.row", "c\n"),
                cli.write("tandem.opt", "tol 1e-6\n"),
                Files.createSymbolicLink(folder.resolve("soft"), model),
                Files.createLink(folder.resolve("hard"), model));
        for (Path input : inputs) {
            assertSpared(input, model, output + input);
            assertSpared(input, "diagnose", model, output + input);
        }
    }

    @Test
    void aSweepSparesItsInputs() throws IOException {
        Path scenarios = cli.write("results.sweep", "a\n1\n");
        Path options = cli.write("my.opt", "tol 1e-6\n");
        for (Path input : List.of(model, columns, scenarios, options)) {
            assertSpared(input, "sweep", model, scenarios, "--restart", "--out", input, "option_file_name=" + options);
        }
        assertSpared(scenarios, "sweep", model, scenarios, "--out", folder.resolve("results"));
    }

    @Test
    void aBenchmarkSparesWhatItMerges() throws IOException {
        Path peer = cli.write("results.csv", "name,verdict\nmaximise_duals,optimal\n");
        assertSpared(peer, "bench", folder, "--merge", peer, "--out", folder);
    }

    @Test
    void noOutputBecomesANameFile() {
        Path rows = folder.resolve("./maximise_duals.row");
        assertThat(cli.run(model, "--report", rows).err()).contains("which is an input");
        assertThat(rows).doesNotExist();
    }

    private void assertSpared(Path input, Object... arguments) throws IOException {
        byte[] before = Files.readAllBytes(input);
        Cli.Output output = cli.run(arguments);
        assertThat(output.code()).isEqualTo(1);
        assertThat(output.err()).hasLineCount(1).contains("which is an input");
        assertThat(input).hasBinaryContent(before);
    }
}
