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
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Folders;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Aeron between two JVMs, each running {@link AeronWorker}.
 *
 * @param route {@code SHM} for one driver's shared memory, or {@code UDP} for two drivers over loopback
 */
public record BareAeron(String name, Route route) implements Contender {
    private static final List<String> JVM_OPTIONS =
            List.of("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED", "-Dagrona.disable.bounds.checks=true");
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        boolean known = switch (trial.method()) {
            case PINGPONG -> trial.whole(Parameter.SIZE) >= Long.BYTES;
            case STREAM -> trial.whole(Parameter.SIZE) == Long.BYTES;
            default -> false;
        };
        if (!known || trial.parameters().get(Parameter.PATH) != route) {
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
            if (route == Route.UDP) {
                addChannels(parameters);
            }
            Child leader = start(crew, Role.LEADER, parameters);
            leader.expect(BenchWorker.READY, pace.patience());
            start(crew, Role.FOLLOWER, parameters);
            Samples samples = new Samples();
            samples.collect(leader, pace.patience());
            return samples;
        } finally {
            // A driver removes only its own folder in it, and not even that if its process was killed.
            if (directory != null && !Folders.delete(directory)) {
                System.err.println("compare: cannot remove " + directory);
            }
        }
    }

    /** Both sockets are open at once, so that their ports differ. */
    private static void addChannels(Map<String, String> parameters) {
        try (DatagramSocket leader = new DatagramSocket(0, InetAddress.ofLiteral("127.0.0.1"));
                DatagramSocket follower = new DatagramSocket(0, leader.getLocalAddress())) {
            parameters.put(AeronWorker.LEADER_CHANNEL, "aeron:udp?endpoint=127.0.0.1:" + leader.getLocalPort());
            parameters.put(AeronWorker.FOLLOWER_CHANNEL, "aeron:udp?endpoint=127.0.0.1:" + follower.getLocalPort());
        } catch (SocketException e) {
            throw new Failure("cannot find a free port: " + e.getMessage(), e);
        }
    }

    private static Child start(Crew crew, Role role, Map<String, String> parameters) throws InterruptedException {
        Map<String, String> own = new HashMap<>(parameters);
        own.put(BenchWorker.ROLE, role.name());
        return crew.startJava("Aeron's " + role.name().toLowerCase(Locale.ROOT), JVM_OPTIONS, AeronWorker.class, own);
    }
}
