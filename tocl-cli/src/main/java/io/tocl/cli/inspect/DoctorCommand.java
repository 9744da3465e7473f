package io.tocl.cli.inspect;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import io.tocl.runtime.Inspector;
import io.tocl.runtime.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Joins with the settings that a program would have, and says what stands in its way. */
@Command(name = "doctor", description = "Checks this host and the way to each process, and says how to mend them.")
public final class DoctorCommand implements Callable<Integer> {
    @Mixin
    Scope scope = new Scope();

    @Mixin
    Output output = new Output();

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            converter = Units.Time.class,
            description = "How long a process or a rail may take to answer. Default: 5s.")
    Duration timeout = Duration.ofSeconds(5);

    @Override
    public Integer call() throws InterruptedException {
        List<Finding> findings = new ArrayList<>(HostChecks.ofJvm());
        try (Tocl tocl = Tocl.join(scope.cluster)) {
            Settings settings = new Inspector(tocl).settings();
            findings.add(HostChecks.ofSharedMemory(settings));
            findings.add(HostChecks.ofCrossSpace(settings));
            findings.addAll(HostChecks.ofSocketBuffers(settings, tocl.counters()));
            List<Scope.Other> others = scope.others(tocl);
            findings.add(Finding.ok("cluster", "other processes in '" + scope.cluster + "': " + others.size()));
            findings.addAll(PeerChecks.run(tocl, others, timeout));
        } catch (ToclException e) {
            String[] causeAndCure = String.valueOf(e.getMessage()).split("; ", 2);
            findings.add(Finding.broken(
                    "cluster", causeAndCure[0], causeAndCure.length > 1 ? causeAndCure[1] : "change that setting"));
        }
        output.print(findings, () -> findings.forEach(DoctorCommand::print));
        return findings.stream().anyMatch(Finding::fails) ? 1 : 0;
    }

    private static void print(Finding finding) {
        System.out.printf("%-8s%s%n", finding.level(), Table.printable(finding.check() + ": " + finding.found()));
        if (!finding.fix().isEmpty()) {
            System.out.printf("%-8sfix: %s%n", "", Table.printable(finding.fix()));
        }
    }
}
