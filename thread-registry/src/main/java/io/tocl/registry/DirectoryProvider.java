package io.tocl.registry;

import io.tocl.ToclException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Opens the directory on ZooKeeper, whose module is optional. */
public interface DirectoryProvider {
    /**
     * Opens a view for a new process.
     *
     * @param silence after this long without word from a process, others may take its names
     * @throws ToclException if the servers cannot be reached or refuse the secret
     */
    Directory open(ZooKeeperPlace place, String cluster, byte[] secret, Duration silence);

    /** Opens a view with the provider on the class path. */
    static Directory openZooKeeper(ZooKeeperPlace place, String cluster, @Nullable Path secretFile, Duration silence) {
        if (secretFile == null) {
            throw new ToclException("a directory on ZooKeeper needs tocl.secret.file: give every host the same"
                    + " private file, such as the output of 'openssl rand -hex 32'");
        }
        for (DirectoryProvider provider :
                ServiceLoader.load(DirectoryProvider.class, DirectoryProvider.class.getClassLoader())) {
            return provider.open(place, cluster, Secrets.read(secretFile), silence);
        }
        throw new ToclException("a directory on ZooKeeper needs io.tocl:zookeeper-registry on the class path");
    }
}
