package io.tocl.runtime.settings;

import io.tocl.ToclException;
import io.tocl.rail.stripe.Striping;
import io.tocl.rail.tcp.Tls;
import io.tocl.registry.ZooKeeperPlace;
import io.tocl.spi.Link;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The checked settings of one process. Paths are absolute.
 *
 * @param directory {@code tocl.directory}; null for a private folder of this user, or for ZooKeeper
 * @param zooKeeper {@code tocl.directory}, if it names ZooKeeper
 * @param host {@code tocl.host}; null to find it out
 * @param hostAttributes {@code tocl.host.attributes}
 * @param processAttributes {@code tocl.process.attributes}
 * @param rank {@code tocl.rank}
 * @param ranks {@code tocl.ranks}
 * @param rails {@code tocl.rails}; at least one
 * @param aeronDir {@code tocl.aeron.dir}; null to embed a driver
 * @param shmDir {@code tocl.shm.dir}
 * @param shmSizeBytes {@code tocl.shm.size}; 0 to derive it from the file system
 * @param shmInlineBytes {@code tocl.shm.inline}
 * @param shmDirectBytes {@code tocl.shm.direct}; {@link Long#MAX_VALUE} for never
 * @param waitMode {@code tocl.wait}
 * @param push {@code tocl.push}
 * @param masking {@code tocl.push.masking}
 * @param overlap {@code tocl.push.overlap}
 * @param pushedBufferBytes {@code tocl.push.buffer}
 * @param striping {@code tocl.striping}
 * @param fragmentBytes {@code tocl.fragment}; 0 to leave it to the striping
 * @param coalescing {@code tocl.coalescing}
 * @param peerTimeoutNs {@code tocl.peer.timeout}
 * @param closeTimeoutNs {@code tocl.close.timeout}
 * @param secretFile {@code tocl.secret.file}; null for the directory's own secret
 * @param tls what the files under {@code tocl.tls.} hold; null if TLS is off
 * @param nativeCalls {@code tocl.native}
 * @param mailboxBytes {@code tocl.mailbox.size}
 * @param lateBudgetBytes {@code tocl.late.budget}
 * @param debugLoans {@code tocl.debug.loans}
 */
public record Settings(
        @Nullable Path directory,
        @Nullable ZooKeeperPlace zooKeeper,
        @Nullable String host,
        Map<String, String> hostAttributes,
        Map<String, String> processAttributes,
        int rank,
        int ranks,
        List<RailSetting> rails,
        @Nullable Path aeronDir,
        Path shmDir,
        long shmSizeBytes,
        int shmInlineBytes,
        long shmDirectBytes,
        WaitMode waitMode,
        PushSetting push,
        boolean masking,
        boolean overlap,
        long pushedBufferBytes,
        Striping striping,
        int fragmentBytes,
        boolean coalescing,
        long peerTimeoutNs,
        long closeTimeoutNs,
        @Nullable Path secretFile,
        @Nullable Tls tls,
        boolean nativeCalls,
        long mailboxBytes,
        long lateBudgetBytes,
        boolean debugLoans) {

    /**
     * Takes each value from the first origin that has it: {@code given}, a system property, the environment, the file
     * that {@code tocl.config} names, {@code tocl.properties} in the working folder.
     *
     * @throws ToclException if a key is unknown, a value is bad or a file is ambiguous
     */
    public static Settings load(Map<String, String> given) {
        Path localFile = Path.of("tocl.properties").toAbsolutePath();
        return of(new Origins(given, System.getProperties(), System.getenv(), localFile));
    }

    static Settings of(Origins origins) {
        Value directory = origins.find(Key.DIRECTORY);
        Value host = origins.find(Key.HOST);
        Value aeronDir = origins.find(Key.AERON_DIR);
        Value shmDir = origins.find(Key.SHM_DIR);
        Value shmSize = origins.find(Key.SHM_SIZE);
        Value secretFile = origins.find(Key.SECRET_FILE);
        Value shmDirect = origins.get(Key.SHM_DIRECT);
        Value fragment = origins.get(Key.FRAGMENT);
        List<RailSetting> rails = Rails.resolve(origins.get(Key.RAILS), null);
        ZooKeeperPlace zooKeeper = directory == null ? null : zooKeeper(directory);
        int ranks = count(origins.get(Key.RANKS), 1, Integer.MAX_VALUE, "");
        return new Settings(
                directory == null || zooKeeper != null ? null : folder(directory),
                zooKeeper,
                host == null ? null : host.text(),
                Attributes.of(origins.find(Key.HOST_ATTRIBUTES)),
                Attributes.of(origins.find(Key.PROCESS_ATTRIBUTES)),
                count(origins.get(Key.RANK), 0, ranks - 1, ", below tocl.ranks"),
                ranks,
                rails,
                aeronDir == null ? null : folder(aeronDir),
                shmDir == null ? systemShmDir() : folder(shmDir),
                shmSize == null ? 0 : Units.SIZE.atLeast(shmSize, "1MiB"),
                (int) Units.SIZE.between(origins.get(Key.SHM_INLINE), "0", Link.MAX_WHOLE_BYTES / 1024 + "KiB"),
                shmDirect.lowerCase().equals("off") ? Long.MAX_VALUE : Units.SIZE.atLeast(shmDirect, "0"),
                waitMode(origins.get(Key.WAIT)),
                PushSetting.of(origins.get(Key.PUSH)),
                origins.get(Key.PUSH_MASKING).isOn(),
                origins.get(Key.PUSH_OVERLAP).isOn(),
                Units.SIZE.atLeast(origins.get(Key.PUSH_BUFFER), "0"),
                striping(origins.get(Key.STRIPING)),
                fragment.lowerCase().equals("auto") ? 0 : (int) Units.SIZE.between(fragment, "1KiB", "1MiB"),
                origins.get(Key.COALESCING).isOn(),
                Units.TIME.atLeast(origins.get(Key.PEER_TIMEOUT), "1ms"),
                Units.TIME.atLeast(origins.get(Key.CLOSE_TIMEOUT), "0"),
                secretFile == null ? null : Secrecy.secretFile(secretFile),
                tls(origins, rails),
                origins.get(Key.NATIVE).isOn(),
                Units.SIZE.atLeast(origins.get(Key.MAILBOX_SIZE), "4KiB"),
                Units.SIZE.atLeast(origins.get(Key.LATE_BUDGET), "0"),
                origins.get(Key.DEBUG_LOANS).isOn());
    }

    private static @Nullable Tls tls(Origins origins, List<RailSetting> rails) {
        for (Key key : List.of(Key.TLS_CERTIFICATE, Key.TLS_KEY, Key.TLS_CA)) {
            Value given = origins.find(key);
            if (given != null) {
                return TlsFiles.read(origins, given, rails);
            }
        }
        return null;
    }

    private static @Nullable ZooKeeperPlace zooKeeper(Value value) {
        if (value.lowerCase().startsWith("zk:") && value.text().contains("@")) {
            throw value.refuse("it takes no user or password; ZooKeeper's is derived from tocl.secret.file");
        }
        try {
            return value.lowerCase().startsWith("zk:") ? ZooKeeperPlace.parse(value.text()) : null;
        } catch (IllegalArgumentException e) {
            throw value.refuse(String.valueOf(e.getMessage()));
        }
    }

    private static int count(Value value, int min, int max, String hint) {
        try {
            int count = Integer.parseInt(value.text());
            if (count >= min && count <= max) {
                return count;
            }
        } catch (NumberFormatException e) {
            // Refused below.
        }
        throw value.refuse("give a whole number from " + min + " to " + max + hint);
    }

    /** The folder may be missing, since its user makes it. */
    private static Path folder(Value value) {
        if (value.text().contains("://")) {
            throw value.refuse("it is a URL; give the path of a folder");
        }
        Path path = value.path();
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw value.refuse("it is a file; give the path of a folder");
        }
        return path;
    }

    private static Path systemShmDir() {
        Path shm = Path.of("/dev/shm");
        return Files.isDirectory(shm) && Files.isWritable(shm)
                ? shm
                : Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    }

    private static Striping striping(Value value) {
        return switch (value.lowerCase()) {
            case "adaptive" -> Striping.ADAPTIVE;
            case "round-robin" -> Striping.ROUND_ROBIN;
            case "weighted" -> Striping.WEIGHTED;
            default ->
                throw value.refuse("use adaptive, round-robin or weighted"
                        + Spelling.hint(value.text(), "adaptive", "round-robin", "weighted"));
        };
    }

    private static WaitMode waitMode(Value value) {
        for (WaitMode mode : WaitMode.values()) {
            if (mode.name().equalsIgnoreCase(value.text())) {
                return mode;
            }
        }
        throw value.refuse("use adaptive, spin or block" + Spelling.hint(value.text(), "adaptive", "spin", "block"));
    }
}
