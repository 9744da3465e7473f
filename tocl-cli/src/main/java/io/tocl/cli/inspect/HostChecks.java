package io.tocl.cli.inspect;

import io.tocl.os.CrossSpace;
import io.tocl.runtime.settings.RailSetting;
import io.tocl.runtime.settings.Settings;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What can be told of this JVM and this host, without a peer. */
final class HostChecks {
    static final String NATIVE_ACCESS_FIX = "start the JVM with --enable-native-access=ALL-UNNAMED";

    private static final String CROSS_SPACE = "cross-space copy";
    private static final long MIB = 1 << 20;
    private static final long WANTED_SOCKET_BYTES = 4 * MIB;
    private static final long WANTED_SHARED_BYTES = 32 * MIB;

    private HostChecks() {}

    static List<Finding> ofJvm() {
        String system = System.getProperty("os.name");
        String jdk = System.getProperty("java.vendor") + ' ' + Runtime.version() + " on " + system + ' '
                + System.getProperty("os.arch") + ", " + Runtime.getRuntime().availableProcessors() + " cores";
        Module own = HostChecks.class.getModule();
        return List.of(
                system.equals("Linux")
                        ? Finding.ok("JDK", jdk)
                        : Finding.slow("JDK", jdk, "the native paths are for Linux; here the portable ones serve"),
                own.isNativeAccessEnabled()
                        ? Finding.ok("flags", "native access is on")
                        : Finding.slow("flags", "native access is off", NATIVE_ACCESS_FIX));
    }

    static Finding ofSharedMemory(Settings settings) {
        String check = "shared memory";
        try {
            FileStore store = Files.getFileStore(settings.shmDir());
            long free = store.getUsableSpace();
            String found = settings.shmDir() + " is " + store.type() + " with " + free / MIB + " MiB free";
            if (free < Math.max(WANTED_SHARED_BYTES, settings.shmSizeBytes())) {
                return Finding.slow(
                        check,
                        found,
                        "enlarge it (docker run --shm-size, or mount -o remount,size=), or set tocl.shm.dir");
            }
            return List.of("tmpfs", "hugetlbfs", "ramfs").contains(store.type())
                    ? Finding.ok(check, found)
                    : Finding.slow(
                            check, found, "set tocl.shm.dir to a tmpfs, so that messages are not written to a disk");
        } catch (IOException e) {
            return Finding.broken(check, e.toString(), "set tocl.shm.dir to a folder that this user may write");
        }
    }

    /** Reads this process's own memory, which shows a filter on system calls, though not the rules between processes. */
    static Finding ofCrossSpace(Settings settings) {
        if (!settings.nativeCalls() || !CrossSpace.exists()) {
            return Finding.slow(CROSS_SPACE, "it is off", "it needs Linux and tocl.native=on");
        }
        MemorySegment word = Arena.ofAuto().allocateFrom(ValueLayout.JAVA_LONG, 1L);
        try {
            return lastNumber("kernel/yama/ptrace_scope") > 0
                    ? refusedCrossSpace(CROSS_SPACE)
                    : ofCrossSpace(CROSS_SPACE, ProcessHandle.current().pid(), word.address(), 1);
        } finally {
            Reference.reachabilityFence(word);
        }
    }

    /** Reads a word whose value is known from a process of this host. */
    static Finding ofCrossSpace(String check, long pid, long address, long expected) {
        MemorySegment copy = Arena.ofAuto().allocate(ValueLayout.JAVA_LONG);
        CrossSpace space = new CrossSpace();
        space.gather(address, Long.BYTES);
        return space.read(pid, copy) && copy.get(ValueLayout.JAVA_LONG, 0) == expected
                ? Finding.ok(check, "process_vm_readv works")
                : refusedCrossSpace(check);
    }

    static List<Finding> ofSocketBuffers(Settings settings, Map<String, Long> counters) {
        List<Finding> findings = new ArrayList<>();
        for (int rail = 0; rail < settings.rails().size(); rail++) {
            RailSetting setting = settings.rails().get(rail);
            String check = "socket buffers, rail " + rail;
            Long granted = counters.get("rail." + rail + ".socket.buffer.bytes");
            long bytes = granted != null
                    ? granted
                    : Math.min(lastNumber("net/ipv4/tcp_rmem"), lastNumber("net/ipv4/tcp_wmem"));
            String found = setting.kind() + " gets " + (granted != null ? "" : "up to ") + bytes / 1024 + " KiB";
            String fix = granted != null
                    ? "sysctl net.core.rmem_max=4194304 net.core.wmem_max=4194304"
                    : "sysctl net.ipv4.tcp_rmem='4096 131072 6291456' net.ipv4.tcp_wmem='4096 16384 4194304'";
            if (bytes >= WANTED_SOCKET_BYTES || (setting.kind().equals("aeron") && bytes >= MIB / 4)) {
                findings.add(Finding.ok(check, found));
            } else if (bytes > 0) {
                findings.add(Finding.slow(check, found + ", and so carries at most that much per round trip", fix));
            }
        }
        return findings;
    }

    private static Finding refusedCrossSpace(String check) {
        return Finding.slow(
                check,
                "process_vm_readv is refused, so large asynchronous sends are copied twice",
                "sysctl kernel.yama.ptrace_scope=0; in containers, share the pid namespace and add CAP_SYS_PTRACE");
    }

    /** Returns the last number of a kernel setting, or 0 if there is none. */
    private static long lastNumber(String setting) {
        try {
            String line = Files.readAllLines(Path.of("/proc/sys", setting)).getFirst();
            return Long.parseLong(line.strip().replaceFirst(".*\\s", ""));
        } catch (IOException | NumberFormatException absent) {
            return 0;
        }
    }
}
