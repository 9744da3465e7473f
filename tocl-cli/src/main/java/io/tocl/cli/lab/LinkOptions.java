package io.tocl.cli.lab;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Units;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that describe the links of a lab. */
public final class LinkOptions {
    /** As many as a process can have rails. */
    private static final int MOST_LINKS = 16;

    private static final int LEAST_MTU_BYTES = 576;
    private static final int MOST_MTU_BYTES = 65_535;
    private static final String DECIMAL = "(\\d{1,6}(?:\\.\\d{1,4})?) ?";

    @Option(
            names = "--links",
            split = ",",
            paramLabel = "RATE",
            converter = Rate.class,
            showDefaultValue = Visibility.NEVER,
            description = "One link between test hosts for each rate, as in 2Gbit,100Mbit,unshaped. Needs root.")
    List<Long> rates = new ArrayList<>();

    @Option(
            names = "--loss",
            split = ",",
            paramLabel = "SHARE",
            converter = Loss.class,
            showDefaultValue = Visibility.NEVER,
            description = "Random loss of packets, as in 0.5%%: for all links, or for each.")
    List<Integer> losses = new ArrayList<>();

    @Option(
            names = "--mtu",
            split = ",",
            paramLabel = "BYTES",
            converter = Units.Count.class,
            showDefaultValue = Visibility.NEVER,
            description = "The MTU, in place of 1500: for all links, or for each.")
    List<Integer> mtus = new ArrayList<>();

    @Option(
            names = "--rails",
            split = ",",
            paramLabel = "KIND",
            showDefaultValue = Visibility.NEVER,
            description = "The kind of rail, in place of tcp, with any options: for all links, or for each.")
    List<String> rails = new ArrayList<>();

    /** Tells whether any of these options was given. */
    public boolean isGiven() {
        return !(rates.isEmpty() && losses.isEmpty() && mtus.isEmpty() && rails.isEmpty());
    }

    /** Tells whether the kinds of rail were given. */
    public boolean namesRails() {
        return !rails.isEmpty();
    }

    /** Returns the links that were asked for; without rates, one that is unshaped. */
    public List<Link> links() {
        if (rates.size() > MOST_LINKS) {
            throw new Misuse("--links takes at most " + MOST_LINKS + " rates");
        }
        if (mtus.stream().anyMatch(mtu -> mtu < LEAST_MTU_BYTES || mtu > MOST_MTU_BYTES)) {
            throw new Misuse("--mtu must be from " + LEAST_MTU_BYTES + " to " + MOST_MTU_BYTES);
        }
        if (!rails.stream().allMatch(rail -> rail.matches("(tcp|udp|aeron)(;.+)?"))) {
            throw new Misuse("--rails takes tcp, udp or aeron, with no address, as in udp or 'tcp;delay=1ms'");
        }
        return IntStream.range(0, count())
                .mapToObj(index -> new Link(
                        pick("--links", rates, index, Link.UNSHAPED),
                        pick("--loss", losses, index, 0),
                        pick("--mtu", mtus, index, Link.DEFAULT_MTU_BYTES),
                        pick("--rails", rails, index, Link.DEFAULT_RAIL)))
                .toList();
    }

    private int count() {
        return Math.max(1, rates.size());
    }

    private <T> T pick(String option, List<T> values, int index, T otherwise) {
        if (values.size() > 1 && values.size() != count()) {
            throw new Misuse(option + " has " + values.size() + " values; give one, or one for each rate of --links");
        }
        return values.isEmpty() ? otherwise : values.get(Math.min(index, values.size() - 1));
    }

    /** Reads a rate in bits per second. */
    static final class Rate implements ITypeConverter<Long> {
        private static final Pattern FORM = Pattern.compile(DECIMAL + "([kmg])(?:bit(?:/s)?)?");
        private static final long LEAST = 100_000;
        private static final long MOST = 1_000_000_000_000L;

        @Override
        public Long convert(String text) {
            String plain = text.strip().toLowerCase(Locale.ROOT);
            if (plain.equals("unshaped")) {
                return Link.UNSHAPED;
            }
            Matcher form = FORM.matcher(plain);
            if (form.matches()) {
                int zeros = 3 * ("kmg".indexOf(form.group(2)) + 1);
                long rate = new BigDecimal(form.group(1)).movePointRight(zeros).longValue();
                if (rate >= LEAST && rate <= MOST) {
                    return rate;
                }
            }
            throw new TypeConversionException("'" + text + "' is not a rate from 100kbit to 1000Gbit, or 'unshaped'");
        }
    }

    /** Reads a percentage as parts per million. */
    static final class Loss implements ITypeConverter<Integer> {
        private static final Pattern FORM = Pattern.compile(DECIMAL + "%");

        @Override
        public Integer convert(String text) {
            Matcher form = FORM.matcher(text.strip().equals("0") ? "0%" : text.strip());
            if (!form.matches() || Double.parseDouble(form.group(1)) >= 100) {
                throw new TypeConversionException("'" + text + "' is not a share under 100%, such as 0.5%");
            }
            return new BigDecimal(form.group(1)).movePointRight(4).intValueExact();
        }
    }
}
