package org.tandemopt.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an example's main method printed. */
record Printed(String text) {
    static Printed by(Consumer<String[]> main, String... arguments) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream console = System.out;
        Locale locale = Locale.getDefault(Locale.Category.FORMAT);
        System.setOut(new PrintStream(bytes, true, UTF_8));
        Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
        try {
            main.accept(arguments);
        } finally {
            Locale.setDefault(Locale.Category.FORMAT, locale);
            System.setOut(console);
        }
        return new Printed(bytes.toString(UTF_8));
    }

    /** Returns the number that follows a label and a space. */
    double number(String label) {
        Matcher match =
                Pattern.compile(Pattern.quote(label) + " (-?\\d+(\\.\\d+)?)").matcher(text);
        assertThat(match.find()).as("a number after '%s' in:%n%s", label, text).isTrue();
        return Double.parseDouble(match.group(1));
    }
}
