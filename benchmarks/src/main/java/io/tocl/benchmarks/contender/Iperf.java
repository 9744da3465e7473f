package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.IperfSum;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Programs;

/** The floor of bonding: the sum of what one TCP stream delivers on each link, while the others are idle. */
public record Iperf() implements Contender {
    @Override
    public String name() {
        return IperfSum.PROGRAM;
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Programs.require(IperfSum.PROGRAM, IperfSum.PROGRAM);
        Network network = trial.network().orElseThrow(() -> Peers.cannot(this, trial));
        try (Lab lab = Lab.open(network)) {
            Samples samples = new Samples();
            samples.add(Figure.THROUGHPUT, IperfSum.megabits(lab, network, pace));
            return samples;
        }
    }
}
