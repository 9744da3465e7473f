package io.tocl.cli.bench;

import io.tocl.cli.text.Units;
import io.tocl.cli.text.UserFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * What one process sent: how many messages of each size to each destination. Its components are the keys of the JSON
 * form.
 *
 * @param seconds from the first send to the last
 */
record Profile(int version, double seconds, List<Sends> sends) {
    static final int VERSION = 1;
    private static final long MOST_BYTES = 1L << 40;
    private static final long MOST_COUNT = 1L << 40;
    private static final Pattern DESTINATION = Pattern.compile("self|(local|remote)-\\d{1,9}");

    /**
     * Messages of about one size.
     *
     * @param to {@code self} for the sender's own process, {@code local-N} for another of its host, or {@code remote-N}
     * @param bytes their mean length
     */
    record Sends(String to, long bytes, long count) {}

    /** Counts messages in bounded memory: lengths that agree in their four highest bits share an entry. */
    static final class Tally {
        private static final int KEPT_BITS = 4;

        private record Key(String to, long leastBytes) {}

        private record Sum(double bytes, long count) {}

        private final Map<Key, Sum> sums =
                new TreeMap<>(Comparator.comparingLong(Key::leastBytes).thenComparing(Key::to));

        void add(String to, long bytes, long count) {
            int dropped = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(bytes) - KEPT_BITS);
            sums.merge(
                    new Key(to, (bytes >> dropped) << dropped),
                    new Sum((double) bytes * count, count),
                    (one, other) -> new Sum(one.bytes + other.bytes, one.count + other.count));
        }

        /** Returns the entries, by rising size. */
        List<Sends> sends() {
            List<Sends> sends = new ArrayList<>();
            sums.forEach((key, sum) -> sends.add(new Sends(key.to, Math.round(sum.bytes / sum.count), sum.count)));
            return sends;
        }
    }

    static Profile read(Path path) {
        UserFile file = UserFile.read(path);
        JsonNode root = file.json();
        if (!root.path("sends").isArray() || !root.path("version").isNumber()) {
            throw file.refuse("it is no traffic profile; 'tocl bench record' makes one");
        }
        if (root.path("version").doubleValue() != VERSION) {
            throw file.refuse("it has version " + root.path("version") + ", and this ToCL reads version " + VERSION);
        }
        List<Sends> sends = new ArrayList<>();
        for (JsonNode entry : root.path("sends")) {
            String place = "entry " + (sends.size() + 1) + " of 'sends'";
            String to = entry.path("to").stringValue("");
            if (!DESTINATION.matcher(to).matches()) {
                throw file.refuse(place + " needs a 'to' such as self, local-1 or remote-1");
            }
            sends.add(new Sends(
                    to,
                    whole(file, place, entry, "bytes", MOST_BYTES),
                    whole(file, place, entry, "count", MOST_COUNT)));
        }
        sends.removeIf(entry -> entry.count == 0);
        if (sends.isEmpty()) {
            throw file.refuse("it holds no sends");
        }
        return new Profile(VERSION, root.path("seconds").doubleValue(0), sends);
    }

    private static long whole(UserFile file, String place, JsonNode entry, String key, long most) {
        long value = entry.path(key).isNumber() && entry.path(key).canConvertToExactIntegral()
                ? entry.path(key).longValue(-1)
                : -1;
        if (value < 0 || value > most) {
            throw file.refuse(place + " needs a whole number from 0 to " + most + " for '" + key + "'");
        }
        return value;
    }

    long messages() {
        return sends.stream().mapToLong(Sends::count).sum();
    }

    double meanBytes() {
        return sends.stream()
                        .mapToDouble(entry -> (double) entry.bytes * entry.count)
                        .sum()
                / messages();
    }

    /** Puts it in a few words. */
    String describe() {
        long destinations = sends.stream().map(Sends::to).distinct().count();
        return messages() + " sends of " + Units.figure(meanBytes()) + " B on average to " + destinations
                + (destinations == 1 ? " process" : " processes")
                + (seconds > 0 ? ", " + Units.figure(messages() / seconds / 1e6) + " M/s" : "");
    }
}
