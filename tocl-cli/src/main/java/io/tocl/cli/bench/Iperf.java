package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The floor of bonding: the sum of what one TCP stream delivers on each link of a lab, while the others are idle. */
public final class Iperf {
    /** The program, and its Debian package. */
    public static final String PROGRAM = "iperf3";

    private static final Pattern RATE = Pattern.compile("([\\d.]+) Kbits/sec");

    private Iperf() {}

    /** Measures from host 1 to host 2, for a round on each link and for a second at least. */
    public static double sumOfMegabits(Lab lab, Network network, Pace pace) throws InterruptedException {
        double sum = 0;
        try (Crew crew = new Crew()) {
            for (int link = 1; link <= network.links().size(); link++) {
                sum += megabits(lab, crew, Network.address(link, 2), pace);
            }
        }
        return sum;
    }

    private static double megabits(Lab lab, Crew crew, String address, Pace pace) throws InterruptedException {
        ProcessBuilder listen = new ProcessBuilder(PROGRAM, "--server", "--one-off", "--forceflush", "-B", address);
        Child server = crew.startProgram("iperf3's server", lab.place(2, listen));
        skipTo(line -> line.startsWith("Server listening"), server, pace.patience());
        String seconds = Long.toString(Math.max(1, pace.round().toSeconds()));
        ProcessBuilder send = new ProcessBuilder(PROGRAM, "-c", address, "-t", seconds, "-f", "k", "-i", "0");
        Child client = crew.startProgram(PROGRAM, lab.place(1, send));
        String summary = skipTo(line -> line.endsWith("receiver"), client, pace.patience());
        client.finish(pace.patience());
        server.finish(pace.patience());
        Matcher rate = RATE.matcher(summary);
        if (!rate.find()) {
            throw new Failure("no rate in iperf3's line '" + summary + "'");
        }
        return Double.parseDouble(rate.group(1)) / 1e3;
    }

    /** Returns a program's next line that is wanted. Some log their errors among their results; those are shown. */
    public static String skipTo(Predicate<String> wanted, Child child, Duration patience) throws InterruptedException {
        while (true) {
            String line = child.next(patience).text(0).strip();
            if (wanted.test(line)) {
                return line;
            }
            if (line.contains("ERROR")) {
                System.err.println(line);
            }
        }
    }
}
