package org.tandemopt.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.tandemopt.cli.io.Numbers;

/** A line chart as SVG, which stands alone or within a page. */
public final class Chart {
    private static final int WIDTH = 480;
    private static final int LEFT = 72;
    private static final int TOP = 36;
    private static final int PLOT_WIDTH = 388;
    private static final int PLOT_HEIGHT = 210;
    private static final int LEGEND_TOP = TOP + PLOT_HEIGHT + 56;
    private static final int LEGEND_COLUMNS = 3;
    private static final int LINE_HEIGHT = 18;

    /** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes carry on where they run out. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    private static final List<String> DASHES = List.of("none", "7 3", "2 3");

    /**
     * A point of a line, in the units of the axes.
     *
     * @param x its place along the horizontal axis
     * @param y its place along the vertical axis
     */
    public record Point(double x, double y) {}

    private record Line(String name, List<Point> points) {}

    private final String title;
    private final Axis xAxis;
    private final Axis yAxis;
    private final List<Line> lines = new ArrayList<>();

    public Chart(String title, Axis xAxis, Axis yAxis) {
        this.title = title;
        this.xAxis = xAxis;
        this.yAxis = yAxis;
    }

    /** Adds a line. It has a gap at each point that the axes cannot show, such as a zero on a logarithmic one. */
    public Chart line(String name, List<Point> points) {
        lines.add(new Line(name, points));
        for (Point point : points) {
            xAxis.including(point.x);
            yAxis.including(point.y);
        }
        return this;
    }

    public String svg() {
        int height = LEGEND_TOP + LINE_HEIGHT * ((lines.size() + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS);
        StringBuilder svg = new StringBuilder("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 " + WIDTH + " "
                + height + "\" role=\"img\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#333\">");
        svg.append(Markup.element("title", title)).append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        svg.append(text(LEFT, TOP - 16, "font-size=\"14\" font-weight=\"bold\"", title));
        drawAxes(svg);
        for (int k = 0; k < lines.size(); k++) {
            drawLine(svg, k);
        }
        return svg.append("</svg>\n").toString();
    }

    private void drawAxes(StringBuilder svg) {
        String grid = "stroke=\"#ddd\"";
        String centred = "text-anchor=\"middle\"";
        for (Axis.Tick tick : xAxis.ticks()) {
            double x = x(tick.fraction());
            svg.append(path("M" + at(x, TOP) + "v" + PLOT_HEIGHT, grid));
            svg.append(text(x, y(0) + 16, centred, tick.label()));
        }
        for (Axis.Tick tick : yAxis.ticks()) {
            double y = y(tick.fraction());
            svg.append(path("M" + at(LEFT, y) + "h" + PLOT_WIDTH, grid));
            svg.append(text(LEFT - 6, y + 4, "text-anchor=\"end\"", tick.label()));
        }
        svg.append(text(x(0.5), y(0) + 34, centred, xAxis.title()));
        svg.append(text(-y(0.5), 24, centred + " transform=\"rotate(-90)\"", yAxis.title()));
    }

    private void drawLine(StringBuilder svg, int index) {
        Line line = lines.get(index);
        String pen = "stroke=\"" + COLOURS.get(index % COLOURS.size()) + "\" stroke-dasharray=\""
                + DASHES.get(index / COLOURS.size() % DASHES.size())
                + "\" stroke-width=\"2\" stroke-linecap=\"round\" stroke-linejoin=\"round\"";
        svg.append(path(course(line.points), "class=\"line\" " + pen));
        int x = LEFT - 40 + index % LEGEND_COLUMNS * (WIDTH - LEFT + 40) / LEGEND_COLUMNS;
        int y = LEGEND_TOP + index / LEGEND_COLUMNS * LINE_HEIGHT;
        svg.append(path("M" + at(x, y - 4) + "h18", pen)).append(text(x + 24, y, "", line.name));
    }

    private String course(List<Point> points) {
        StringBuilder course = new StringBuilder();
        boolean drawing = false;
        for (Point point : points) {
            boolean shown = xAxis.canShow(point.x) && yAxis.canShow(point.y);
            if (shown) {
                String place = at(x(xAxis.fraction(point.x)), y(yAxis.fraction(point.y)));
                // A stroke of no length shows a lone point as a dot.
                course.append(drawing ? "L" + place : "M" + place + "h0");
            }
            drawing = shown;
        }
        return course.toString();
    }

    private static double x(double fraction) {
        return LEFT + fraction * PLOT_WIDTH;
    }

    private static double y(double fraction) {
        return TOP + (1 - fraction) * PLOT_HEIGHT;
    }

    private static String at(double x, double y) {
        return Numbers.fixed(x, 1) + " " + Numbers.fixed(y, 1);
    }

    private static String path(String course, String attributes) {
        return "<path d=\"" + course + "\" fill=\"none\" " + attributes + "/>\n";
    }

    private static String text(double x, double y, String attributes, String content) {
        return "<text x=\"" + Numbers.fixed(x, 1) + "\" y=\"" + Numbers.fixed(y, 1) + "\" " + attributes + ">"
                + Markup.escape(content) + "</text>\n";
    }
}
