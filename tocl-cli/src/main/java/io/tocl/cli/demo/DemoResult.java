package io.tocl.cli.demo;

import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the demo prints. Its components are the keys of the JSON form. */
record DemoResult(String file, long bytes, String sha256, List<String> rails, List<Delivery> deliveries) {
    /** The file's way to one destination, with the digest taken there and the bytes that each rail carried. */
    record Delivery(
            String to,
            String host,
            String path,
            String sha256,
            double latencyMicros,
            double megabytesPerSecond,
            List<Long> railBytes) {}

    void print() {
        System.out.println("file     " + Table.printable(file) + " (" + exactly(bytes) + ")");
        System.out.println("SHA-256  " + sha256 + ", the same at both far ends");
        System.out.println();
        List<String> headings = new ArrayList<>(List.of("to", "host", "path", "latency", "bandwidth"));
        headings.addAll(rails);
        Table table = new Table(headings);
        for (Delivery delivery : deliveries) {
            List<String> cells = new ArrayList<>(List.of(
                    delivery.to(),
                    delivery.host(),
                    delivery.path(),
                    Units.figure(delivery.latencyMicros()) + " us",
                    Units.figure(delivery.megabytesPerSecond()) + " MB/s"));
            delivery.railBytes().forEach(carried -> cells.add(exactly(carried)));
            table.add(cells);
        }
        table.print();
        System.out.println();
        System.out.println("Latency is for 8 B, one way. Bandwidth includes reading and hashing the file.");
    }

    private static String exactly(long bytes) {
        return String.format(Locale.ROOT, "%,d B", bytes);
    }
}
