package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Open MPI, running {@code mpi-bench.c} on two ranks.
 *
 * @param tuning further options of {@code mpirun}
 */
public record OpenMpi(List<String> tuning) implements Contender {
    private static final String SOURCE = "mpi-bench.c";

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

    @Override
    public String name() {
        return "open-mpi";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Peers.require("mpirun", "openmpi-bin");
        Peers.require("mpicc", "libopenmpi-dev");
        try (Crew crew = new Crew()) {
            List<String> command = new ArrayList<>(List.of("mpirun", "--allow-run-as-root", "--stdin", "none"));
            command.addAll(List.of("-np", "2", "--mca", "pml", "ob1", "--mca", "oob_tcp_if_include", "lo"));
            command.addAll(transport(trial));
            command.addAll(tuning);
            command.add(compile(crew, pace).toString());
            command.addAll(List.of(trial.method().toString(), Long.toString(amount(trial))));
            command.add(Long.toString(Peers.nativeWarmup(pace).toMillis()));
            command.add(Long.toString(pace.round().toMillis()));
            ProcessBuilder mpirun = new ProcessBuilder(command);
            mpirun.environment().put("TMPDIR", crew.folder().toString());
            Samples samples = new Samples();
            samples.collect(crew.startProgram("mpirun", mpirun), pace.patience());
            return samples;
        }
    }

    private List<String> transport(Trial trial) {
        return switch (trial.parameters().get(Parameter.PATH)) {
            case Route.SHM -> List.of("--mca", "btl", "self,vader");
            case Route.TCP -> List.of("--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo");
            case null, default -> throw Peers.cannot(this, trial);
        };
    }

    private long amount(Trial trial) {
        return switch (trial.method()) {
            case PINGPONG, STREAM -> trial.whole(Parameter.SIZE);
            case PAIRS -> trial.whole(Parameter.PAIRS);
            default -> throw Peers.cannot(this, trial);
        };
    }

    private static Path compile(Crew crew, Pace pace) throws InterruptedException {
        Path source = crew.folder().resolve(SOURCE);
        Path program = crew.folder().resolve("mpi-bench");
        try (InputStream text = Objects.requireNonNull(OpenMpi.class.getResourceAsStream("/" + SOURCE), SOURCE)) {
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
