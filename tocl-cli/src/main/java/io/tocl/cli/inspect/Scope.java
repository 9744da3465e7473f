package io.tocl.cli.inspect;

import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.cli.Commands;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** Which cluster, and which part of it. */
final class Scope {
    @Option(names = "--cluster", paramLabel = "NAME", description = "The cluster to join. Default: ${DEFAULT-VALUE}.")
    String cluster = "default";

    @Option(
            names = "--where",
            paramLabel = "KEY=VALUE",
            description = "Only the processes with this attribute, and for ps also the hosts and mailboxes with it.")
    Map<String, String> where = new LinkedHashMap<>();

    /** Another process of the cluster. */
    record Other(Entry entry, String host) {
        String id() {
            return Long.toHexString(entry.address().process());
        }

        /** Returns it as people tell it from the others. */
        String label() {
            return host + '/' + entry.name();
        }
    }

    private Query narrow(Query query) {
        Query narrowed = query;
        for (Map.Entry<String, String> attribute : where.entrySet()) {
            narrowed = narrowed.where(attribute.getKey(), attribute.getValue());
        }
        return narrowed;
    }

    /** Returns the chosen processes, without the command's own. */
    List<Other> others(Tocl tocl) throws InterruptedException {
        Map<Long, String> hosts = new HashMap<>();
        for (Entry host : tocl.query(Query.hosts())) {
            hosts.put(host.address().host(), shortName(host.name()));
        }
        return tocl.query(narrow(Query.processes())).stream()
                .filter(process -> !process.address().equals(tocl.address()))
                .map(process ->
                        new Other(process, hosts.getOrDefault(process.address().host(), "?")))
                .sorted(Comparator.comparing(Other::label))
                .toList();
    }

    void sayEmpty() {
        Commands.complain(
                "tocl",
                "nothing " + (where.isEmpty() ? "is" : "has " + where) + " in the cluster '" + cluster
                        + "'; check --cluster and tocl.directory");
    }

    /** A host that has named itself adds its boot id, which tells people nothing. */
    static String shortName(String host) {
        return host.replaceFirst(".\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}$", "");
    }
}
