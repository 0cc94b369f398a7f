package org.tandemopt.cli.options;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.cli.io.TextFile;

/** Lists the options from their declarations, for the terminal and for the manual. */
public final class OptionReference {
    private OptionReference() {}

    record Entry(String key, String defaultValue, String allowedValues, String description) {}

    /** What {@code tandem options} prints. */
    public static String text() {
        return entries().stream()
                .map(entry -> entry.key() + "=" + entry.defaultValue() + "\n    " + entry.description() + "\n    Takes "
                        + entry.allowedValues() + ".\n")
                .collect(Collectors.joining());
    }

    /** The manual's page on options. */
    public static String markdown() {
        String synonyms = IpoptOptions.SYNONYMS.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(synonym -> "| `" + synonym.getKey() + "` | `" + synonym.getValue() + "` |")
                .collect(Collectors.joining("\n"));
        return TextFile.resource(OptionReference.class, "reference.md")
                .formatted(table(solverEntries()), table(commandEntries()), synonyms);
    }

    static List<Entry> entries() {
        return Stream.concat(solverEntries(), commandEntries()).toList();
    }

    private static Stream<Entry> solverEntries() {
        return Option.all().stream()
                .map(option -> new Entry(
                        option.key(), option.textIn(Options.defaults()), option.allowedValues(), option.description()));
    }

    private static Stream<Entry> commandEntries() {
        return Arrays.stream(CommandOption.values())
                .map(option ->
                        new Entry(option.key(), option.defaultValue(), option.allowedValues(), option.description()));
    }

    private static String table(Stream<Entry> entries) {
        return entries.map(entry -> "| `" + entry.key() + "` | "
                        + (entry.defaultValue().isEmpty() ? "none" : "`" + entry.defaultValue() + "`") + " | "
                        + entry.allowedValues() + " | " + entry.description() + " |")
                .collect(Collectors.joining("\n", "| Key | Default | Takes | Meaning |\n|---|---|---|---|\n", ""));
    }
}
