package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.process.Failure;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/** What the peers' drivers share. */
final class Peers {
    private Peers() {}

    /** Throws unless the program is on the PATH. */
    static void require(String program, String debianPackage) {
        if (Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .noneMatch(folder -> Files.isExecutable(Path.of(folder, program)))) {
            throw new Failure(program + " is not installed; Debian has it in " + debianPackage);
        }
    }

    /** A C program has no code to compile as it runs; it only has to connect and to touch its memory. */
    static Duration nativeWarmup(Pace pace) {
        return pace.warmup().dividedBy(4);
    }

    static Failure cannot(Contender peer, Trial trial) {
        return new Failure(peer.name() + " has no counterpart of '" + trial + "'");
    }
}
