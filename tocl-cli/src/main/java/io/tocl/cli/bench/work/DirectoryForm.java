package io.tocl.cli.bench.work;

import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A directory that a benchmark sets up for itself. */
public enum DirectoryForm {
    FOLDER,
    ZOOKEEPER;

    /** Returns the settings that lead to the trial's directory. A server for it lasts as long as the crew. */
    static Map<String, String> prepare(Side side, Crew crew) throws InterruptedException {
        if (!ZOOKEEPER.toString().equals(side.orders().parameters().get(Parameter.DIRECTORY))) {
            return Map.of();
        }
        Path secret = crew.folder().resolve("secret");
        try {
            Files.writeString(secret, UUID.randomUUID().toString());
        } catch (IOException e) {
            throw new Failure("cannot write " + secret, e);
        }
        Child server = crew.startJava("ZooKeeper", List.of(), LocalZooKeeper.class, Map.of());
        long port = server.expect(BenchWorker.READY, side.pace().patience()).whole(0);
        return Map.of("tocl.directory", "zk://127.0.0.1:" + port, "tocl.secret.file", secret.toString());
    }

    @Override
    public String toString() {
        return Parameter.spell(this);
    }
}
