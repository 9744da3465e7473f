package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The floor of bonding: the sum of what one TCP stream delivers on each link of a lab, while the others are idle. */
public final class IperfSum {
    /** The program, and its Debian package. */
    public static final String PROGRAM = "iperf3";

    private static final Pattern RATE = Pattern.compile("([\\d.]+) Kbits/sec");

    private IperfSum() {}

    /** Measures from host 1 to host 2, for a round on each link and for a second at least. */
    public static double megabits(Lab lab, Network network, Pace pace) throws InterruptedException {
        double sum = 0;
        try (Crew crew = new Crew()) {
            for (int link = 1; link <= network.links().size(); link++) {
                sum += megabitsTo(lab, crew, Network.address(link, 2), pace);
            }
        }
        return sum;
    }

    private static double megabitsTo(Lab lab, Crew crew, String address, Pace pace) throws InterruptedException {
        ProcessBuilder listen = new ProcessBuilder(PROGRAM, "--server", "--one-off", "--forceflush", "-B", address);
        Child server = crew.startProgram("iperf3's server", lab.place(2, listen));
        server.skipTo(line -> line.startsWith("Server listening"), pace.patience());
        String seconds = Long.toString(Math.max(1, pace.round().toSeconds()));
        ProcessBuilder send = new ProcessBuilder(PROGRAM, "-c", address, "-t", seconds, "-f", "k", "-i", "0");
        Child client = crew.startProgram(PROGRAM, lab.place(1, send));
        String summary = client.skipTo(line -> line.endsWith("receiver"), pace.patience());
        client.finish(pace.patience());
        server.finish(pace.patience());
        Matcher rate = RATE.matcher(summary);
        if (!rate.find()) {
            throw new Failure("no rate in iperf3's line '" + summary + "'");
        }
        return Double.parseDouble(rate.group(1)) / 1e3;
    }
}
