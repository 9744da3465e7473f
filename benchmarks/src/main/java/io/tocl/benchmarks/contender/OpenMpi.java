package io.tocl.benchmarks.contender;

import static io.tocl.benchmarks.contender.Peers.words;

import io.tocl.cli.bench.Breakage;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Failover;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Open MPI, running {@code mpi-bench.c} or {@code mpi-collective.c} on two ranks.
 *
 * @param tuning further options of {@code mpirun}
 */
public record OpenMpi(List<String> tuning) implements Contender {
    /** Makes one with Open MPI's defaults, which bind each rank to a core. */
    public OpenMpi() {
        this(List.of());
    }

    /** Returns this contender with one more parameter set. */
    public OpenMpi with(String parameter, Object value) {
        List<String> more = new ArrayList<>(tuning);
        more.addAll(List.of("--mca", parameter, value.toString()));
        return new OpenMpi(List.copyOf(more));
    }

    /** Returns this contender with each link's rate, by which it then shares a message out. */
    public OpenMpi toldRatesOf(Network network) {
        OpenMpi told = this;
        for (int link = 1; link <= network.links().size(); link++) {
            told = told.with(
                    "btl_tcp_bandwidth_" + Network.device(link),
                    network.link(link).bitsPerSecond() / 1_000_000);
        }
        return told;
    }

    @Override
    public String name() {
        return "open-mpi";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Programs.require("mpirun", "openmpi-bin");
        Programs.require("mpicc", "libopenmpi-dev");
        try (Stage stage = new Stage(trial)) {
            Path folder = stage.crew().folder();
            List<String> command = words("mpirun", "--allow-run-as-root", "--stdin", "none", "-np", 2);
            command.addAll(words("--mca", "pml", "ob1", "--mca", "oob_tcp_if_include", stage.controlDevice()));
            command.addAll(transport(trial, stage));
            command.addAll(tuning);
            boolean collective = trial.method() == Method.COLLECTIVE;
            Path binary = compile(collective ? "mpi-collective" : "mpi-bench", stage.crew(), pace);
            Object work = collective ? trial.toParameters().get(Parameter.OPERATION) : trial.method();
            command.addAll(words(binary, String.valueOf(work), amount(trial)));
            command.addAll(
                    words(Peers.nativeWarmup(pace).toMillis(), pace.round().toMillis()));
            if (!collective) {
                command.add(folder.resolve(Failover.BROKEN).toString());
            }
            ProcessBuilder program = new ProcessBuilder(command);
            program.environment().put("TMPDIR", folder.toString());
            Child mpirun = stage.start("mpirun", Stage.LEADER_HOST, program);
            Samples samples = new Samples();
            if (trial.method() != Method.FAILOVER) {
                samples.collect(mpirun, pace.patience());
                return samples;
            }
            Breakage.inflict(trial, pace, stage.lab(), stage.crew(), mpirun);
            try {
                samples.collect(mpirun, Peers.AFTER_FAULT.plus(pace.round()));
                return samples;
            } catch (Failure failure) {
                throw Peers.stoppedBy(failure);
            }
        }
    }

    private List<String> transport(Trial trial, Stage stage) throws InterruptedException {
        List<String> tcp = words("--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", stage.devices());
        if (trial.network().isPresent()) {
            // Each host would bind its rank to its first core, which is the same one.
            tcp.addAll(words("--bind-to", "none", "--mca", "plm_rsh_agent", writeAgent(stage), "-H"));
            tcp.add(stage.controlAddress(Stage.LEADER_HOST) + "," + stage.controlAddress(Stage.FOLLOWER_HOST));
            return tcp;
        }
        return switch (trial.parameters().get(Parameter.PATH)) {
            case Route.SHM -> List.of("--mca", "btl", "self,vader");
            case Route.TCP -> tcp;
            case null, default -> throw Peers.cannot(this, trial);
        };
    }

    /** Writes the script that mpirun calls in place of ssh, with a host and a command line. */
    private static Path writeAgent(Stage stage) throws InterruptedException {
        Path agent = stage.crew().folder().resolve("agent");
        String entrance = String.join(" ", stage.lab().entrance(Stage.FOLLOWER_HOST));
        try {
            Files.writeString(agent, "#!/bin/sh\nshift\nexec " + entrance + " sh -c \"$*\"\n");
            return Files.setPosixFilePermissions(agent, PosixFilePermissions.fromString("rwx------"));
        } catch (IOException e) {
            throw new Failure("cannot write " + agent + ": " + e.getMessage(), e);
        }
    }

    private long amount(Trial trial) {
        return switch (trial.method()) {
            case PINGPONG, STREAM, TRANSFER, FAILOVER, OVERLAP -> trial.whole(Parameter.SIZE);
            case COLLECTIVE -> {
                if (trial.whole(Parameter.RANKS) != 2) {
                    throw Peers.cannot(this, trial);
                }
                yield trial.parameters().containsKey(Parameter.SIZE) ? trial.whole(Parameter.SIZE) : 0;
            }
            case PAIRS -> trial.whole(Parameter.PAIRS);
            default -> throw Peers.cannot(this, trial);
        };
    }

    private static Path compile(String name, Crew crew, Pace pace) throws InterruptedException {
        Path source = crew.folder().resolve(name + ".c");
        Path program = crew.folder().resolve(name);
        try (InputStream text = Objects.requireNonNull(OpenMpi.class.getResourceAsStream("/" + name + ".c"), name)) {
            Files.copy(text, source);
        } catch (IOException e) {
            throw new Failure("cannot write " + source + ": " + e.getMessage(), e);
        }
        ProcessBuilder mpicc =
                new ProcessBuilder("mpicc", "-O2", "-pthread", "-o", program.toString(), source.toString());
        crew.startProgram("mpicc", mpicc).finish(pace.patience());
        return program;
    }
}
