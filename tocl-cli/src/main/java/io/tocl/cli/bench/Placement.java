package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The settings that put a process of a trial on its host and its rails. */
final class Placement {
    static final String RAILS = "tocl.rails";
    private static final String DIRECTORY = "tocl.directory";

    private Placement() {}

    /**
     * Returns the user's settings with those that the trial adds.
     *
     * @param rank 0 for the leader, and from 1 for the followers
     */
    static Map<String, String> settings(Trial trial, Map<String, String> given, int rank) {
        Map<String, String> own = new HashMap<>();
        Optional<Hosts> hosts = trial.hosts();
        if (hosts.isPresent()) {
            own.putAll(Results.inheritedSettings()); // a login does not get this environment
        }
        own.putAll(given);
        trial.parameters().forEach((name, value) -> {
            if (name.startsWith(Parameter.SETTING)) {
                own.put(name, value.toString());
            }
        });
        if (hosts.isPresent() && !(own.containsKey(RAILS) && own.containsKey(DIRECTORY))) {
            throw new Misuse("--hosts needs rails and a directory that all hosts reach, as in"
                    + " --set tocl.rails=tcp:192.0.2.0/24 --set tocl.directory=/shared/tocl");
        }
        if (trial.method() == Method.CROSSOVERS) {
            own.put(RAILS, "tcp:127.0.0.1"); // it stays on this host, which may lack the rails of the trial before it
        }
        if (trial.isBetweenHosts()) {
            int host =
                    hosts.map(machines -> machines.indexOf(trial.hostOf(rank))).orElse(trial.hostOf(rank));
            own.put("tocl.host", (host == 0 ? "leader" : BenchWorker.followerName(host)) + "-host");
            if (trial.network().isEmpty()) {
                chooseRails(trial, own);
            }
        }
        return own;
    }

    private static void chooseRails(Trial trial, Map<String, String> own) {
        Object kind = trial.parameters().get(Parameter.PATH);
        String given = own.get(RAILS);
        if (!trial.parameters().containsKey(Parameter.RAILS)) {
            // The default rail is left to the settings, which may have others.
            if (given == null && kind != Route.TCP) {
                own.put(RAILS, kind + ":127.0.0.1");
            }
            return;
        }
        int count = (int) trial.whole(Parameter.RAILS);
        List<String> rails = given != null
                ? List.of(given.split(",", -1))
                : IntStream.rangeClosed(1, count)
                        .mapToObj(rail -> kind + ":127.0.0." + rail)
                        .toList();
        if (count > rails.size()) {
            throw new Misuse("--rail-count " + count + " is more than the " + rails.size() + " of tocl.rails");
        }
        own.put(RAILS, String.join(",", rails.subList(0, count)));
    }
}
