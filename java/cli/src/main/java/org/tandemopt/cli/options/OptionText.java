package org.tandemopt.cli.options;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits text into assignments: {@code key=value}, {@code key = value} or {@code key value}, where a value may stand in
 * quotes.
 */
final class OptionText {
    private static final String OPENING_QUOTES = "\"'\u201C\u2018";
    private static final String CLOSING_QUOTES = "\"'\u201D\u2019";

    /** The sources differ in where an unquoted value ends. */
    private enum Source {
        ARGUMENT,
        ENVIRONMENT,
        FILE
    }

    private final String text;
    private final String place;
    private final Source source;
    private int position;

    private OptionText(String text, String place, Source source) {
        this.text = text;
        this.place = place;
        this.source = source;
    }

    /** One argument is one option, so its value may hold blanks. */
    static List<Assignment> ofArgument(String argument) {
        return new OptionText(argument, "", Source.ARGUMENT).assignments();
    }

    static List<Assignment> ofEnvironment(String variable, String text) {
        return new OptionText(text, variable, Source.ENVIRONMENT).assignments();
    }

    /** In a file, {@code #} starts a comment, and a value stands on the line of its key. */
    static List<Assignment> ofFile(String name, String text) {
        List<Assignment> assignments = new ArrayList<>();
        String[] lines = text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
        for (int i = 0; i < lines.length; i++) {
            assignments.addAll(new OptionText(lines[i], name + ", line " + (i + 1), Source.FILE).assignments());
        }
        return assignments;
    }

    private List<Assignment> assignments() {
        List<Assignment> assignments = new ArrayList<>();
        while (skipBlanks()) {
            Assignment named = new Assignment(key(), "", place);
            assignments.add(named.withValue(value(named.key())));
        }
        return assignments;
    }

    private String key() {
        int start = position;
        while (!atEnd() && !atBlank() && !atSeparator()) {
            position++;
        }
        if (position == start) {
            throw Assignment.refusal(place, "an option's name is missing before '" + text.substring(start) + "'");
        }
        return text.substring(start, position);
    }

    private String value(String key) {
        if (skipBlanks() && atSeparator()) {
            position++;
        }
        if (!skipBlanks()) {
            throw Assignment.refusal(place, "option '" + key + "' has no value; write " + key + "=VALUE");
        }
        int quote = OPENING_QUOTES.indexOf(text.charAt(position));
        if (quote >= 0) {
            return quoted(key, CLOSING_QUOTES.charAt(quote));
        }
        // Pyomo writes a path with blanks into an option file without quotes.
        boolean takesRest = source == Source.ARGUMENT || (source == Source.FILE && CommandOption.takesPath(key));
        int start = position;
        while (!atEnd() && (takesRest || !atBlank())) {
            position++;
        }
        return text.substring(start, position).strip();
    }

    private String quoted(String key, char closingQuote) {
        int start = position + 1;
        int end = text.indexOf(closingQuote, start);
        if (end < 0) {
            throw Assignment.refusal(place, "the value of option '" + key + "' lacks its closing quote");
        }
        position = end + 1;
        return text.substring(start, end);
    }

    /** Returns whether anything is left. */
    private boolean skipBlanks() {
        while (!atEnd() && atBlank()) {
            position++;
        }
        return !atEnd();
    }

    private boolean atEnd() {
        return position == text.length() || (source == Source.FILE && text.charAt(position) == '#');
    }

    private boolean atSeparator() {
        return text.charAt(position) == '=' || text.charAt(position) == ':';
    }

    /** Text pasted from a page brings no-break spaces, and files that were joined bring byte-order marks. */
    private boolean atBlank() {
        char next = text.charAt(position);
        return next <= ' ' || Character.isSpaceChar(next) || Character.getType(next) == Character.FORMAT;
    }
}
