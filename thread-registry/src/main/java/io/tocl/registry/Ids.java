package io.tocl.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import io.tocl.os.Entropy;
import io.tocl.spi.OneLine;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Global ids, made without asking anybody. Any thread may call. */
public final class Ids {
    private Ids() {}

    /** Returns the id of a host: above zero, and the same in every process and release. */
    public static long host(String hostName) {
        long hash = 0xcbf29ce484222325L; // FNV-1a, over UTF-16 units
        for (int i = 0; i < hostName.length(); i++) {
            hash = (hash ^ hostName.charAt(i)) * 0x100000001b3L;
        }
        return Math.max(1, hash & Long.MAX_VALUE);
    }

    /** Returns a random id above zero. */
    public static long newProcess() {
        return Entropy.id();
    }

    /**
     * Returns the default of {@code tocl.host}: the machine's name and, where the system has one, {@code @} and its
     * boot id, which tells apart two machines of one name. Never asks a name server.
     */
    public static String thisHostName() {
        String name = kernelValue("hostname");
        String boot = kernelValue("random/boot_id");
        return (name.isEmpty() ? portableName() : name) + (boot.isEmpty() ? "" : "@" + boot);
    }

    private static String kernelValue(String key) {
        try (InputStream in = new FileInputStream("/proc/sys/kernel/" + key)) {
            return line(in);
        } catch (IOException notLinux) {
            return "";
        }
    }

    private static String portableName() {
        try (InputStream in = new ProcessBuilder("hostname").start().getInputStream()) {
            return line(in);
        } catch (IOException e) {
            throw new ToclException("cannot find this machine's name (" + OneLine.escape(e) + "); set tocl.host", e);
        }
    }

    private static String line(InputStream in) throws IOException {
        return new String(in.readNBytes(256), UTF_8).strip();
    }
}
