package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Replay;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A profile brought down to a few processes and to a cycle of messages that fits a round.
 *
 * @param localPeers how many processes share the sender's host; they have the ranks from 1
 * @param remotePeers how many are on other hosts; they have the ranks after those
 */
record Mix(int localPeers, int remotePeers, List<Replay.Sends> sends) {
    private static final long LEAST_MESSAGES = 64;
    private static final long MOST_MESSAGES = 100_000;
    private static final long CYCLE_BYTES = 32 << 20;

    /** Destinations beyond the most of their kind share the processes of that kind in turn. */
    static Mix of(Profile profile, int mostLocal, int mostRemote) {
        Map<String, Integer> ranks = new HashMap<>(Map.of("self", 0));
        int localPeers = assign(profile, "local", 1, mostLocal, ranks);
        int remotePeers = assign(profile, "remote", 1 + localPeers, mostRemote, ranks);
        Profile.Tally tally = new Profile.Tally();
        profile.sends()
                .forEach(entry -> tally.add(String.valueOf(ranks.get(entry.to())), entry.bytes(), entry.count()));

        long fitting =
                Math.clamp((long) (CYCLE_BYTES / Math.max(1, profile.meanBytes())), LEAST_MESSAGES, MOST_MESSAGES);
        double scale = Math.min(1, (double) fitting / profile.messages());
        List<Replay.Sends> sends = new ArrayList<>();
        long recorded = 0;
        long taken = 0;
        // What rounding takes from one size goes to the next, so that many rare sizes still get their share.
        for (Profile.Sends entry : tally.sends()) {
            recorded += entry.count();
            long count = Math.round(recorded * scale) - taken;
            taken += count;
            if (count > 0) {
                sends.add(new Replay.Sends(Integer.parseInt(entry.to()), entry.bytes(), (int) count));
            }
        }
        return new Mix(localPeers, remotePeers, sends);
    }

    private static int assign(Profile profile, String kind, int firstRank, int most, Map<String, Integer> ranks) {
        List<String> names = profile.sends().stream()
                .map(Profile.Sends::to)
                .filter(to -> to.startsWith(kind))
                .distinct()
                .sorted()
                .toList();
        for (int i = 0; i < names.size(); i++) {
            ranks.put(names.get(i), firstRank + i % most);
        }
        return Math.min(most, names.size());
    }
}
