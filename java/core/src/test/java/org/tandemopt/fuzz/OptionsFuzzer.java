package org.tandemopt.fuzz;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.tandemopt.Option;
import org.tandemopt.Options;

/** A Jazzer target: any {@code key=value} is refused by name, or gives options that can be printed and read back. */
public final class OptionsFuzzer {
    private OptionsFuzzer() {}

    public static void fuzzerTestOneInput(byte[] content) {
        String[] parts = new String(content, StandardCharsets.UTF_8).split("=", 2);
        Options options;
        try {
            options = Options.defaults().with(parts[0], parts[parts.length - 1]);
        } catch (IllegalArgumentException e) {
            if (!e.getMessage().startsWith("option ") && !e.getMessage().startsWith("unknown option ")) {
                throw new AssertionError("a refusal must name the option", e);
            }
            return;
        }
        Option<?> option = Option.find(parts[0]).orElseThrow();
        if (!Options.defaults().with(option.key(), option.textIn(options)).equals(options)) {
            throw new AssertionError(options + " does not read back");
        }
    }

    static List<byte[]> seeds() {
        return Option.all().stream()
                .map(option ->
                        (option.key() + "=" + option.textIn(Options.defaults())).getBytes(StandardCharsets.UTF_8))
                .toList();
    }
}
