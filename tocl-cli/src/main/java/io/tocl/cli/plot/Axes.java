package io.tocl.cli.plot;

import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.awt.Font;
import java.math.BigDecimal;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jfree.chart.axis.Axis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;

/** Chooses the scales of a chart, and labels them with their units. */
final class Axes {
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

    /** Values that span more than this factor get a logarithmic axis. */
    private static final double MOST_LINEAR_SPAN = 30;

    private static final int MOST_TICKS = 12;
    private static final int MOST_TICK_CHARS = 10;

    /** Where an empty message stands on a logarithmic axis. */
    private static final double EMPTY_BYTES = 0.5;

    private Axes() {}

    /** A horizontal axis, and where on it each value of its parameter stands. */
    record Across(ValueAxis axis, DoubleUnaryOperator place) {}

    static Across across(Chart chart, String name) {
        List<Double> values =
                chart.points().map(Chart.Point::at).distinct().sorted().toList();
        boolean few = values.size() <= MOST_TICKS && !name.equals(Parameter.TIME);
        if (name.equals(Parameter.SIZE) || name.equals(Parameter.BLOCK)) {
            double least = Math.max(EMPTY_BYTES, values.getFirst());
            if (values.getLast() >= 4 * least) {
                return new Across(doubling(name, least, values.getLast()), bytes -> Math.max(EMPTY_BYTES, bytes));
            }
        }
        if (few) {
            String[] names =
                    values.stream().map(value -> spell(name, value.longValue())).toArray(String[]::new);
            SymbolAxis axis = new SymbolAxis(label(name), names);
            axis.setGridBandsVisible(false);
            return new Across(styled(axis), value -> values.indexOf(value));
        }
        NumberAxis axis = new NumberAxis(label(name));
        axis.setNumberFormatOverride(format(Axes::tick));
        return new Across(styled(axis), value -> value);
    }

    static ValueAxis values(Chart chart) {
        DoubleSummaryStatistics all = chart.points()
                .flatMapToDouble(point ->
                        DoubleStream.of(point.value().min(), point.value().max()))
                .summaryStatistics();
        boolean wide = all.getMin() > 0 && all.getMax() > MOST_LINEAR_SPAN * all.getMin();
        if (wide && chart.across() != null && !Parameter.TIME.equals(chart.across())) {
            LogAxis axis = new LogAxis(text(chart.quantity()) + ", logarithmic");
            double lowest = Math.floor(Math.log10(all.getMin()));
            double highest = Math.ceil(Math.log10(all.getMax()));
            axis.setRange(Math.pow(10, lowest) / 1.05, Math.pow(10, highest) * 1.05);
            axis.setTickUnit(new NumberTickUnit(Math.ceil((highest - lowest) / MOST_TICKS)));
            axis.setNumberFormatOverride(format(Axes::tick));
            return styled(axis);
        }
        NumberAxis axis = new NumberAxis(text(chart.quantity()));
        axis.setNumberFormatOverride(format(Axes::tick));
        return styled(axis);
    }

    /** Returns a user's text as one line that any XML reader takes. */
    static String text(String given) {
        return Table.printable(given).replaceAll("[\\p{Cs}\\x{FFFE}\\x{FFFF}]", "?");
    }

    static <A extends Axis> A styled(A axis) {
        axis.setLabelFont(TEXT);
        axis.setTickLabelFont(TEXT);
        return axis;
    }

    private static ValueAxis doubling(String name, double least, double most) {
        LogAxis axis = new LogAxis(label(name) + ", logarithmic");
        axis.setBase(2);
        axis.setRange(least / 1.3, most * 1.3);
        axis.setTickUnit(new NumberTickUnit(Math.ceil(Math.log(most / least) / Math.log(2) / MOST_TICKS)));
        axis.setNumberFormatOverride(format(bytes -> Units.size(bytes < 0.75 ? 0 : Math.round(bytes))));
        return styled(axis);
    }

    private static String label(String name) {
        return switch (name) {
            case Parameter.SIZE -> "message size (bytes)";
            case Parameter.TIME -> "time (ms)";
            case Parameter.RAILS -> "number of rails";
            case Parameter.RATE -> "rate (messages/s)";
            case Parameter.DEPTH -> "open sends";
            default -> text(name) + (Parameter.isBytes(name) ? " (bytes)" : "");
        };
    }

    /** Many digits would leave no room for the chart. */
    private static String tick(double value) {
        String plain = Units.figure(value);
        return plain.length() <= MOST_TICK_CHARS ? plain : String.format(Locale.ROOT, "%.2e", value);
    }

    private static String spell(String name, long value) {
        return name.equals(Charts.PERCENTILE)
                ? BigDecimal.valueOf(value, 2).stripTrailingZeros().toPlainString() + "%"
                : Parameter.spell(name, value);
    }

    private static NumberFormat format(DoubleFunction<String> words) {
        return new NumberFormat() {
            private static final long serialVersionUID = 1;

            @Override
            public StringBuffer format(double number, StringBuffer to, FieldPosition position) {
                return to.append(words.apply(number));
            }

            @Override
            public StringBuffer format(long number, StringBuffer to, FieldPosition position) {
                return format((double) number, to, position);
            }

            @Override
            public Number parse(String text, ParsePosition position) {
                throw new UnsupportedOperationException("an axis only writes numbers");
            }
        };
    }
}
