package io.tocl.cli.lab;

import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.Arrays;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** One step of a schedule: at a time after the commands start, something is done to a host's end of a link. */
record Event(Duration time, Action action, int link, int host) {
    @Override
    public String toString() {
        return action + " " + Network.device(link) + " at " + Network.hostName(host);
    }

    /** Reads {@code TIME:ACTION:LINK} or {@code TIME:ACTION:LINK:HOST}. */
    static final class Reader implements ITypeConverter<Event> {
        @Override
        public Event convert(String text) {
            String[] parts = text.split(":", -1);
            if (parts.length != 3 && parts.length != 4) {
                throw new TypeConversionException("'" + text + "' is not TIME:ACTION:LINK[:HOST], as in 2s:cut:1");
            }
            Action action = Arrays.stream(Action.values())
                    .filter(known -> known.toString().equals(parts[1]))
                    .findFirst()
                    .orElseThrow(() -> new TypeConversionException(
                            "'" + parts[1] + "' is none of " + Arrays.toString(Action.values())));
            int host = parts.length == 4 ? number(parts[3], "host") : 1;
            return new Event(new Units.Time().convert(parts[0]), action, number(parts[2], "link"), host);
        }

        /** Takes {@code link2} as well as {@code 2}. */
        private static int number(String text, String prefix) {
            return new Units.Count().convert(text.startsWith(prefix) ? text.substring(prefix.length()) : text);
        }
    }
}
