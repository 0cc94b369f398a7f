package org.tandemopt.cli.report;

import java.util.List;
import java.util.stream.Collectors;
import org.tandemopt.cli.io.Text;

/** Pieces of HTML and SVG. Each method escapes the text that it is given, unless it says that it takes markup. */
final class Markup {
    private Markup() {}

    static String escape(String text) {
        return Text.oneLine(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    static String elements(String tag, List<String> texts) {
        return texts.stream().map(text -> element(tag, text)).collect(Collectors.joining());
    }

    /** A titled part of the page, around markup. */
    static String section(String id, String title, String markup) {
        return "<section id=\"" + id + "\">" + element("h2", title) + "\n" + markup + "</section>\n";
    }

    static String table(List<String> headings, List<List<String>> rows) {
        return rows.stream()
                .map(row -> "<tr>" + elements("td", row) + "</tr>\n")
                .collect(Collectors.joining(
                        "",
                        "<table><thead><tr>" + elements("th", headings) + "</tr></thead><tbody>\n",
                        "</tbody></table>\n"));
    }
}
