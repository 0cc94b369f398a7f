package org.tandemopt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A fenced block that follows {@code <!-- quote: PATH -->} in the manual must stand in that file, but for indentation
 * and blank lines. A line {@code // ...} skips ahead.
 */
class DocumentQuotesTest {
    private static final Path ROOT = Path.of("..", "..");
    private static final Pattern QUOTE =
            Pattern.compile("<!-- quote: (\\S+) -->(?:\\s*```\\w*\\R(.*?)```)?", Pattern.DOTALL);
    private static final Pattern SKIP = Pattern.compile("^\\h*// \\.\\.\\.\\h*$", Pattern.MULTILINE);

    static List<Arguments> quotes() throws IOException {
        List<Path> pages = new ArrayList<>();
        for (Path folder : List.of(ROOT, ROOT.resolve("docs"))) {
            try (Stream<Path> files = Files.list(folder)) {
                files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
            }
        }
        List<Arguments> quotes = new ArrayList<>();
        for (Path page : pages) {
            QUOTE.matcher(Files.readString(page))
                    .results()
                    .forEach(quote -> quotes.add(Arguments.of(
                            Named.of(page.getFileName() + " quotes " + quote.group(1), ROOT.resolve(quote.group(1))),
                            quote.group(2))));
        }
        return quotes;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("quotes")
    void isCurrent(Path source, String quote) throws IOException {
        assertThat(quote).as("the fenced block after the marker").isNotBlank();
        assertThat(standsIn(quote, Files.readString(source)))
                .as("%s holds:%n%s", source, quote)
                .isTrue();
    }

    @Test
    void aChangedMissingOrReorderedLineIsNoticed() {
        String source = "  a\n\n  b\n  c\n";
        assertThat(standsIn("a\nb\n", source)).isTrue();
        assertThat(standsIn("a\n// ...\nc\n", source)).isTrue();
        assertThat(standsIn("a\nB\n", source)).isFalse();
        assertThat(standsIn("a\nc\n", source)).isFalse();
        assertThat(standsIn("c\n// ...\na\n", source)).isFalse();
    }

    private static boolean standsIn(String quote, String source) {
        List<String> rest = lines(source);
        for (String piece : SKIP.split(quote, -1)) {
            List<String> wanted = lines(piece);
            int at = Collections.indexOfSubList(rest, wanted);
            if (at < 0) {
                return false;
            }
            rest = rest.subList(at + wanted.size(), rest.size());
        }
        return true;
    }

    private static List<String> lines(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    }
}
