package org.tandemopt.cli.io;

import java.util.Locale;

/** Small operations on text that goes to people. */
public final class Text {
    private Text() {}

    /** Keeps text from a user's file on one line, and away from the terminal's escape codes. */
    public static String oneLine(String text) {
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            characters[i] = Character.isISOControl(characters[i]) ? ' ' : characters[i];
        }
        return new String(characters);
    }

    /** A constant as outputs spell it, such as {@code iteration_limit}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static String padLeft(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }

    public static String padRight(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }
}
