package io.tocl.benchmarks.contender;

import io.tocl.benchmarks.aeron.AeronWorker;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.BenchWorker.Role;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Aeron between two JVMs of one host, each running {@link AeronWorker}. */
public record AeronIpc() implements Contender {
    private static final List<String> JVM_OPTIONS =
            List.of("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED", "-Dagrona.disable.bounds.checks=true");
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");

    @Override
    public String name() {
        return "aeron-ipc";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        boolean known = switch (trial.method()) {
            case PINGPONG -> trial.whole(Parameter.SIZE) >= Long.BYTES;
            case STREAM -> trial.whole(Parameter.SIZE) == Long.BYTES;
            default -> false;
        };
        if (!known || trial.parameters().get(Parameter.PATH) != Route.SHM) {
            throw Peers.cannot(this, trial);
        }
        Path directory = null;
        try (Crew crew = new Crew()) {
            Path parent = Files.isWritable(SHARED_MEMORY) ? SHARED_MEMORY : crew.folder();
            directory = parent.resolve("aeron-" + crew.folder().getFileName());
            Map<String, String> parameters = new HashMap<>(pace.toParameters());
            parameters.putAll(trial.toParameters());
            parameters.put(BenchWorker.METHOD, trial.method().name());
            parameters.put(AeronWorker.DIRECTORY, directory.toString());
            Child leader = start(crew, Role.LEADER, parameters);
            leader.expect(BenchWorker.READY, pace.patience());
            start(crew, Role.FOLLOWER, parameters);
            Samples samples = new Samples();
            samples.collect(leader, pace.patience());
            return samples;
        } finally {
            // The driver removes it, unless its process was killed.
            if (directory != null && !Folders.delete(directory)) {
                System.err.println("compare: cannot remove " + directory);
            }
        }
    }

    private static Child start(Crew crew, Role role, Map<String, String> parameters) throws InterruptedException {
        Map<String, String> own = new HashMap<>(parameters);
        own.put(BenchWorker.ROLE, role.name());
        return crew.startJava("Aeron's " + role.name().toLowerCase(Locale.ROOT), JVM_OPTIONS, AeronWorker.class, own);
    }
}
