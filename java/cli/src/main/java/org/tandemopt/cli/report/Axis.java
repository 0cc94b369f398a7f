package org.tandemopt.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.tandemopt.cli.io.Numbers;

/** An axis of a chart. It grows to hold the values that it is shown, and ends on round numbers. */
public final class Axis {
    private static final int MOST_STEPS = 6;

    /** Beyond this, a range's width could overflow. */
    private static final double LARGEST = 1e300;

    private enum Scale {
        COUNT,
        LINEAR,
        LOG2,
        LOG10
    }

    record Tick(double fraction, String label) {}

    private final String title;
    private final Scale scale;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    private Axis(String title, Scale scale) {
        this.title = title;
        this.scale = scale;
    }

    /** A linear axis with ticks at whole numbers. */
    public static Axis count(String title) {
        return new Axis(title, Scale.COUNT);
    }

    public static Axis linear(String title) {
        return new Axis(title, Scale.LINEAR);
    }

    public static Axis log2(String title) {
        return new Axis(title, Scale.LOG2);
    }

    public static Axis log10(String title) {
        return new Axis(title, Scale.LOG10);
    }

    /** Makes the axis reach a value, if it can show it. */
    public Axis including(double value) {
        if (canShow(value)) {
            least = Math.min(least, coordinate(value));
            most = Math.max(most, coordinate(value));
        }
        return this;
    }

    String title() {
        return title;
    }

    boolean canShow(double value) {
        return Math.abs(coordinate(value)) <= LARGEST;
    }

    /** Where a value lies, from 0 at the start of the axis to 1 at its end. */
    double fraction(double value) {
        return (coordinate(value) / step() - firstStep()) / stepCount();
    }

    List<Tick> ticks() {
        List<Tick> ticks = new ArrayList<>();
        for (int k = 0; least <= most && k <= stepCount(); k++) {
            ticks.add(new Tick((double) k / stepCount(), label((firstStep() + k) * step())));
        }
        return ticks;
    }

    private double coordinate(double value) {
        return switch (scale) {
            case COUNT, LINEAR -> value;
            case LOG2 -> Math.log(value) / Math.log(2);
            case LOG10 -> Math.log10(value);
        };
    }

    private String label(double coordinate) {
        return switch (scale) {
            case COUNT, LINEAR -> Numbers.brief(coordinate);
            case LOG2 -> Numbers.brief(Math.pow(2, coordinate));
            case LOG10 -> coordinate == 0 ? "1" : "1e" + Math.round(coordinate);
        };
    }

    /** The least of 1, 2, 5, 10, 20, ... that needs few enough ticks, and gives them labels that differ. */
    private double step() {
        double smallest = scale == Scale.LINEAR ? 1e-5 * Math.max(Math.abs(least), Math.abs(most)) : 1;
        double rough = Math.max((most - least) / MOST_STEPS, smallest);
        if (rough < 1 / LARGEST) {
            return 1;
        }
        double unit = Math.pow(10, Math.floor(Math.log10(rough)));
        double multiple = rough / unit;
        if (multiple <= 2) {
            return multiple <= 1 ? unit : 2 * unit;
        }
        return multiple <= 5 ? 5 * unit : 10 * unit;
    }

    private double firstStep() {
        return Math.floor(least / step());
    }

    private int stepCount() {
        return Math.max(1, (int) (Math.ceil(most / step()) - firstStep()));
    }
}
