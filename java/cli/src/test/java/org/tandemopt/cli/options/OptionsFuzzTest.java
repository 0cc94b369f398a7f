package org.tandemopt.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.tandemopt.Options;
import org.tandemopt.cli.io.TextFile;

/** Any bytes, as a file, an environment variable or an argument, give settings or a refusal that has a cause. */
class OptionsFuzzTest {
    static Stream<byte[]> seeds() {
        return Stream.of(
                        "tol 1d-8 # tight\r\nmax_iter = 10\nlinear_solver \"ma57\"\nmu_strategy adaptive",
                        "output_file=my log.txt",
                        "OF_print_level='3' warm_start_init_point yes method al-lin wantsol=1e0",
                        "tol=1e99999999999")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @MethodSource("seeds")
    @FuzzTest(maxDuration = "10m")
    void optionsAreReadOrRefused(byte[] bytes) {
        String text = TextFile.decode(bytes);
        check(() -> OptionText.ofFile("file", text));
        check(() -> OptionText.ofEnvironment("variable", text));
        check(() -> OptionText.ofArgument(text));
    }

    private static void check(Supplier<List<Assignment>> source) {
        Settings settings = new Settings(Options.defaults());
        try {
            settings.apply(source.get());
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage()).containsAnyOf("option", "obj_scaling_factor");
            return;
        }
        assertThat(settings.count(CommandOption.PRINT_LEVEL)).isNotNegative();
        Settings again = new Settings(Options.defaults());
        again.apply(OptionText.ofEnvironment("log", settings.options().toString()));
        assertThat(again.options()).isEqualTo(settings.options());
    }
}
