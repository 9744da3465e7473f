package io.tocl.runtime.settings;

import io.tocl.spi.OneLine;
import java.math.BigDecimal;

/** Reads a number with a unit, in any letter case. */
final class Units {
    private static final long KIB = 1L << 10;
    private static final long MIB = 1L << 20;
    private static final long GIB = 1L << 30;
    private static final long TIB = 1L << 40;
    private static final long SECOND_NS = 1_000_000_000;
    private static final long DAY_NS = 86_400 * SECOND_NS;
    private static final int MAX_DIGITS = 40;
    private static final int LONG_DIGITS = 18;

    /** In bytes. The largest values here and below leave room to add them up without overflow. */
    static final Units SIZE = new Units(
            "64MiB",
            "1024TiB",
            1024 * TIB,
            new Unit("B", 1),
            new Unit("KiB", KIB),
            new Unit("MiB", MIB),
            new Unit("GiB", GIB),
            new Unit("TiB", TIB),
            new Unit("kB", 1_000),
            new Unit("MB", 1_000_000),
            new Unit("GB", 1_000_000_000),
            new Unit("TB", 1_000_000_000_000L),
            new Unit("K", KIB),
            new Unit("M", MIB),
            new Unit("G", GIB),
            new Unit("T", TIB));

    /** In nanoseconds. */
    static final Units TIME = new Units(
            "30s",
            "3650d",
            3650 * DAY_NS,
            new Unit("s", SECOND_NS),
            new Unit("ms", 1_000_000),
            new Unit("us", 1_000),
            new Unit("µs", 1_000),
            new Unit("ns", 1),
            new Unit("min", 60 * SECOND_NS),
            new Unit("m", 60 * SECOND_NS),
            new Unit("h", 3600 * SECOND_NS),
            new Unit("d", DAY_NS));

    /** In bits a second. */
    static final Units RATE = new Units(
            "100Mbit",
            "1000Gbit",
            1_000_000_000_000L,
            new Unit("bit", 1),
            new Unit("kbit", 1_000),
            new Unit("Mbit", 1_000_000),
            new Unit("Gbit", 1_000_000_000));

    private record Unit(String name, long factor) {}

    private final String example;
    private final String maxText;
    private final long max;
    private final Unit[] units;

    private Units(String example, String maxText, long max, Unit... units) {
        this.example = example;
        this.maxText = maxText;
        this.max = max;
        this.units = units;
    }

    /** Reads a whole value, which must be at least {@code min}, itself written with a unit. */
    long atLeast(Value value, String min) {
        long amount = parse(value, value.text(), false);
        if (amount < parse(value, min, false)) {
            throw value.refuse("it is too small; give at least " + min);
        }
        return amount;
    }

    /** Like {@link #atLeast}, with an upper limit too. */
    long between(Value value, String min, String most) {
        long amount = atLeast(value, min);
        if (amount > parse(value, most, false)) {
            throw value.refuse("it is too large; give at most " + most);
        }
        return amount;
    }

    /** Reads {@code text}, a part of {@code value}. Zero needs no unit, nor does any number if {@code bare}. */
    long parse(Value value, String text, boolean bare) {
        int end = skipDigits(text, 0);
        if (end > 0 && text.startsWith(".", end) && skipDigits(text, end + 1) > end + 1) {
            end = skipDigits(text, end + 1);
        }
        String unit = Blanks.strip(text.substring(end));
        if (end == 0 || end > MAX_DIGITS || (!unit.isEmpty() && !Character.isLetter(unit.charAt(0)))) {
            throw value.refuse("give a number without sign, comma or grouping, and a unit, as in " + example);
        }
        String digits = text.substring(0, end);
        if (unit.isEmpty() && !bare && !digits.replace("0", "").replace(".", "").isEmpty()) {
            throw value.refuse("it has no unit; add one, as in " + example);
        }
        long amount = times(digits, unit.isEmpty() ? 1 : factor(value, digits, unit));
        if (amount > max) {
            throw value.refuse("it is too large; give at most " + maxText);
        }
        return amount;
    }

    /** Rounds down, and gives {@link Long#MAX_VALUE} for anything larger. */
    private static long times(String digits, long factor) {
        // The defaults take this branch, since BigDecimal needs milliseconds to start.
        if (digits.indexOf('.') < 0 && digits.length() <= LONG_DIGITS) {
            long count = Long.parseLong(digits);
            return count > Long.MAX_VALUE / factor ? Long.MAX_VALUE : count * factor;
        }
        return new BigDecimal(digits)
                .multiply(BigDecimal.valueOf(factor))
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    private long factor(Value value, String digits, String name) {
        String[] names = new String[units.length];
        for (int i = 0; i < units.length; i++) {
            if (units[i].name().equalsIgnoreCase(name)) {
                return units[i].factor();
            }
            names[i] = units[i].name();
        }
        throw value.refuse(OneLine.quote(name) + " is not one of the units " + String.join(", ", names)
                + Spelling.hint(name, digits + Spelling.nearest(name, names)));
    }

    private static int skipDigits(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end;
    }
}
