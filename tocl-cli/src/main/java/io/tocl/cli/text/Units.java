package io.tocl.cli.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads and writes numbers with units. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,9}) ?([A-Za-z]*)");
    private static final List<String> SIZE_UNITS = List.of("B", "KiB", "MiB", "GiB");
    private static final MathContext FIGURE_DIGITS = new MathContext(3);
    private static final MathContext LARGE_FIGURE_DIGITS = new MathContext(4);

    private Units() {}

    /** Writes a size in the largest unit that divides it. */
    public static String size(long bytes) {
        int unit = bytes == 0 ? 0 : Math.min(Long.numberOfTrailingZeros(bytes) / 10, SIZE_UNITS.size() - 1);
        return (bytes >> (10 * unit)) + SIZE_UNITS.get(unit);
    }

    /** Writes a measured number to three significant digits, or four from 1000 on. */
    public static String figure(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(Math.abs(value) < 1000 ? FIGURE_DIGITS : LARGE_FIGURE_DIGITS)
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    private static long parse(String text, Map<String, Long> units, String expected) {
        Matcher quantity = QUANTITY.matcher(text.strip());
        Long unit = quantity.matches() ? units.get(quantity.group(2)) : null;
        if (unit == null) {
            throw new TypeConversionException("'" + text + "' is not " + expected);
        }
        return Long.parseLong(quantity.group(1)) * unit;
    }

    /** Reads a size in bytes. */
    public static final class Size implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            Map<String, Long> units = Map.of("", 1L, "B", 1L, "KiB", 1L << 10, "MiB", 1L << 20, "GiB", 1L << 30);
            return parse(text, units, "a size such as 8, 64KiB or 16MiB");
        }
    }

    /** Reads a time. */
    public static final class Time implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            Map<String, Long> units = Map.of("ms", 1L, "s", 1000L, "min", 60_000L, "h", 3_600_000L);
            return Duration.ofMillis(parse(text, units, "a time such as 250ms or 2s"));
        }
    }

    /** Reads a whole number of 1 or more. */
    public static final class Count implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            long count = parse(text, Map.of("", 1L), "a whole number from 1 to 999999999");
            if (count == 0) {
                throw new TypeConversionException("it must be 1 or more");
            }
            return (int) count;
        }
    }
}
