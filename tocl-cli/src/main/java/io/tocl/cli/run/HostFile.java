package io.tocl.cli.run;

import io.tocl.ToclException;
import io.tocl.cli.Commands.Misuse;
import io.tocl.runtime.settings.TextFile;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hosts and their slots, in the form of Open MPI's hostfile. */
final class HostFile {
    static final String LOCAL = "localhost";

    private static final int NO_LIMIT = Integer.MAX_VALUE;
    private static final Pattern HOST = Pattern.compile("(\\w[\\w.-]*@)?([\\w:][\\w.:%-]*)");
    private static final Pattern OPTION = Pattern.compile("(slots|max[_-]slots)=(\\d{1,6})");

    private record Room(int slots, int most) {
        Room plus(Room other) {
            return new Room(sum(slots, other.slots), sum(most, other.most));
        }

        private static int sum(long first, long second) {
            return (int) Math.min(NO_LIMIT, first + second);
        }
    }

    /** By what ssh is to call. */
    private final Map<String, Room> hosts = new LinkedHashMap<>();

    private HostFile() {}

    static HostFile local() {
        HostFile local = new HostFile();
        local.hosts.put(LOCAL, new Room(1, NO_LIMIT));
        return local;
    }

    static HostFile read(Path file) {
        HostFile read = new HostFile();
        try {
            List<String> lines = TextFile.lines(file);
            for (int i = 0; i < lines.size(); i++) {
                String line = lines.get(i)
                        .replaceFirst("(?s)#.*", "")
                        .replaceAll("\\h*=\\h*", "=")
                        .replaceAll("\\h", " ")
                        .strip();
                if (!line.isEmpty()) {
                    read.add(line.split(" +", -1), TextFile.place(file, i + 1));
                }
            }
        } catch (IOException | ToclException e) {
            throw new Misuse("cannot read the hosts: " + e.getMessage());
        }
        if (read.hosts.isEmpty()) {
            throw new Misuse(OneLine.quote(file) + " names no host");
        }
        return read;
    }

    int slots() {
        return hosts.values().stream().reduce(new Room(0, 0), Room::plus).slots;
    }

    /** Returns the ranks of each host that gets any. Slots fill in order; further ranks go to the hosts in turn. */
    Map<String, List<Integer>> place(int ranks) {
        int most = hosts.values().stream().reduce(new Room(0, 0), Room::plus).most;
        if (ranks > most) {
            throw new Misuse("the hosts' max_slots allow " + most + " processes, not " + ranks);
        }
        Map<String, List<Integer>> placed = new LinkedHashMap<>();
        int next = 0;
        for (int round = 0; next < ranks; round++) {
            for (Map.Entry<String, Room> host : hosts.entrySet()) {
                List<Integer> own = placed.computeIfAbsent(host.getKey(), _ -> new ArrayList<>());
                int limit = Math.min(host.getValue().most, host.getValue().slots + round);
                while (own.size() < limit && next < ranks) {
                    own.add(next++);
                }
            }
        }
        placed.values().removeIf(List::isEmpty);
        return placed;
    }

    private void add(String[] words, String place) {
        Matcher host = HOST.matcher(words[0]);
        if (!host.matches() || words[0].matches("[^:]+:\\d+")) {
            throw new Misuse(place + ": " + OneLine.quote(words[0]) + " is no host; write [user@]host [slots=N]");
        }
        Map<String, Integer> options = new HashMap<>();
        for (String word : List.of(words).subList(1, words.length)) {
            Matcher option = OPTION.matcher(word.toLowerCase(Locale.ROOT));
            if (!option.matches()) {
                throw new Misuse(place + ": " + OneLine.quote(word) + " is neither slots=N nor max_slots=N");
            }
            if (options.put(option.group(1).replace('-', '_'), Integer.parseInt(option.group(2))) != null) {
                throw new Misuse(place + ": " + option.group(1) + " is given twice");
            }
        }
        int most = options.getOrDefault("max_slots", NO_LIMIT);
        int slots = options.getOrDefault("slots", most == NO_LIMIT ? 1 : most);
        if (slots > most) {
            throw new Misuse(place + ": slots is above max_slots");
        }
        String user = host.group(1) == null ? "" : host.group(1);
        hosts.merge(user + host.group(2).toLowerCase(Locale.ROOT), new Room(slots, most), Room::plus);
    }
}
