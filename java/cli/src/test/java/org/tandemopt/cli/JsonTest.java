package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonTest {
    @TempDir
    Path folder;

    @SuppressWarnings("unchecked")
    private static List<Map<String, Object>> list(Map<String, Object> json, String field) {
        return (List<Map<String, Object>>) json.get(field);
    }

    /** Fields may be added, but those of the sample keep their names and types. */
    private static void assertHasShape(Object actual, Object sample, String place) {
        if (sample instanceof Map<?, ?> fields) {
            Map<?, ?> actualFields = (Map<?, ?>) actual;
            fields.forEach((name, value) -> {
                assertThat(actualFields.containsKey(name))
                        .as("%s has %s", place, name)
                        .isTrue();
                assertHasShape(actualFields.get(name), value, place + "." + name);
            });
        } else if (sample instanceof List<?> items && !items.isEmpty()) {
            assertHasShape(((List<?>) actual).get(0), items.get(0), place + "[0]");
        } else if (sample != null) {
            assertThat(actual).as(place).isInstanceOf(sample.getClass());
        }
    }

    @Test
    void theResultKeepsTheFormatOfTheStoredSample() throws IOException {
        Cli cli = new Cli(folder);
        Map<String, Object> sample = JSON.std.mapFrom(getClass().getResourceAsStream("/result-version-1.json"));
        Map<String, Object> json = cli.run(cli.model("infeasible_disc_line"), "--json", "mu_strategy=adaptive")
                .json();

        assertHasShape(json, sample, "result");
        for (String field : List.of("format", "format_version", "problem", "sense", "status", "quality", "code")) {
            assertThat(json).containsEntry(field, sample.get(field));
        }
    }

    @Test
    void namesValuesAndHistoryAreWhole() throws IOException {
        Cli cli = new Cli(folder);
        String name = "x[\"é\\\",</script>]";
        cli.write("maximise_duals.col", name + "\ny\nz\nw\n");
        Path model = cli.model("maximise_duals");
        String before = Files.readString(model);
        Map<String, Object> json = cli.run("--json", model).json();

        assertThat(model).hasContent(before);
        assertThat(json).containsEntry("status", "optimal").containsEntry("sense", "maximize");
        Map<String, Object> x = list(json, "variables").get(0);
        assertThat(x).containsEntry("name", name).containsEntry("lower", 1.0).containsEntry("upper", null);
        assertThat((double) x.get("dual")).isCloseTo(-2, within(1e-6));
        assertThat((double) list(json, "rows").get(1).get("dual")).isCloseTo(6, within(1e-6));
        assertThat(list(json, "history")).hasSize((int) json.get("iterations") + 1);
    }

    @Test
    void aFileTakesTheResultAndLeavesTheLog() throws IOException {
        Cli cli = new Cli(folder);
        Path model = cli.model("undefined_everywhere");
        assertThat(cli.run(model, "--json", folder.resolve("a.json")).out()).contains("EXIT");
        cli.run(model, "--json=" + folder.resolve("b"));

        for (String file : List.of("a.json", "b")) {
            assertThat(JSON.std.mapFrom(folder.resolve(file).toFile()))
                    .containsEntry("status", "evaluation_error")
                    .containsEntry("objective", null);
        }
    }
}
