package io.tocl.runtime.settings;

import io.tocl.rail.emulated.Emulation;
import io.tocl.rail.udp.UdpRail;
import io.tocl.spi.OneLine;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** The options after a rail's address, as in {@code ;weight=2;rate=100Mbit;delay=1ms;loss=1%}. */
record RailOptions(int firstPort, int lastPort, int weight, int mtuBytes, Emulation emulation) {
    private static final int MAX_PORT = 65_535;
    private static final int MAX_WEIGHT = 1_000_000;
    private static final long MIN_BITS_PER_SECOND = 64_000;
    private static final long MAX_DELAY_NS = 1_000_000_000;
    private static final int MAX_LOSS_PERCENT = 50;

    /** Reads all parts of an entry but the first. */
    static RailOptions of(Value value, String kind, String[] parts) {
        int firstPort = 0;
        int lastPort = 0;
        int weight = 1;
        int mtuBytes = UdpRail.DEFAULT_MTU_BYTES;
        long bitsPerSecond = 0;
        long delayNs = 0;
        double loss = 0;
        Set<String> seen = new HashSet<>();
        for (int i = 1; i < parts.length; i++) {
            int equals = parts[i].indexOf('=');
            if (equals < 0) {
                throw value.refuse(OneLine.quote(parts[i]) + " is no option; write name=value, as in rate=100Mbit");
            }
            String name = Blanks.strip(parts[i].substring(0, equals)).toLowerCase(Locale.ROOT);
            String text = Blanks.strip(parts[i].substring(equals + 1));
            switch (name) {
                case "port" -> {
                    String[] ends = text.split(" ?- ?", 2);
                    firstPort = whole(value, name, ends[0], 1, MAX_PORT);
                    lastPort = whole(
                            value, ends.length == 1 ? name : "last port", ends[ends.length - 1], firstPort, MAX_PORT);
                }
                case "weight" -> weight = whole(value, name, text, 1, MAX_WEIGHT);
                case "mtu" -> mtuBytes = whole(value, name, text, UdpRail.MIN_MTU_BYTES, UdpRail.MAX_MTU_BYTES);
                case "rate" -> bitsPerSecond = rate(value, text);
                case "delay" -> delayNs = delay(value, text);
                case "loss" -> loss = loss(value, text);
                default ->
                    throw value.refuse(OneLine.quote(name) + " is no option of a rail"
                            + Spelling.hint(name, "port", "weight", "mtu", "rate", "delay", "loss"));
            }
            if (!seen.add(name)) {
                throw value.refuse("a rail has the option " + name + " twice; give it once");
            }
        }
        if (seen.contains("mtu") && !kind.equals("udp")) {
            throw value.refuse("the option mtu is for udp rails only; leave it out for " + kind);
        }
        return new RailOptions(firstPort, lastPort, weight, mtuBytes, new Emulation(bitsPerSecond, delayNs, loss));
    }

    private static int whole(Value value, String name, String text, int least, int most) {
        int number = text.matches("[0-9]{1,7}") ? Integer.parseInt(text) : 0;
        if (number < least || number > most) {
            throw value.refuse(
                    OneLine.quote(text) + " is no " + name + "; give a whole number from " + least + " to " + most);
        }
        return number;
    }

    private static long rate(Value value, String text) {
        String amount = text.toLowerCase(Locale.ROOT).endsWith("/s") ? text.substring(0, text.length() - 2) : text;
        long bitsPerSecond = Units.RATE.parse(value, amount, false);
        if (bitsPerSecond < MIN_BITS_PER_SECOND) {
            throw value.refuse("the rate is too low; give at least 64kbit");
        }
        return bitsPerSecond;
    }

    private static long delay(Value value, String text) {
        long delayNs = Units.TIME.parse(value, text, false);
        if (delayNs > MAX_DELAY_NS) {
            throw value.refuse("the delay is too long; give at most 1s");
        }
        return delayNs;
    }

    private static double loss(Value value, String text) {
        if (text.matches("0|[0-9]{1,3}(\\.[0-9]{1,9})? ?%")) {
            double percent = Double.parseDouble(text.replace('%', ' '));
            if (percent <= MAX_LOSS_PERCENT) {
                return percent / 100;
            }
        }
        throw value.refuse(OneLine.quote(text) + " is no loss; give from 0% to " + MAX_LOSS_PERCENT + "%, as in 0.5%");
    }
}
