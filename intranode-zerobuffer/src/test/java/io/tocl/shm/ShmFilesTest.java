package io.tocl.shm;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.os.LifeLock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShmFilesTest {
    private static final int HELD = 100;

    /** Sweeps until its standard input ends. */
    static final class Sweeper {
        public static void main(String[] arguments) throws IOException {
            ShmFiles files = new ShmFiles(Path.of(arguments[0]), Long.parseLong(arguments[1]));
            try (LifeLock _ = LifeLock.acquire(files.lock(files.self()))) {
                Thread.ofPlatform().daemon().start(() -> {
                    while (true) {
                        files.sweep();
                    }
                });
                System.out.println("sweeping");
                System.in.readAllBytes();
            }
        }
    }

    /** A new lock file looks like a dead process's until it is locked. Its maker then makes it again, to stay. */
    @Test
    void sweepsSpareProcessesThatAreStarting(@TempDir Path folder) throws Exception {
        List<Process> sweepers = new ArrayList<>();
        Deque<LifeLock> held = new ArrayDeque<>();
        try {
            // More than there are cores, so that some are held up in the middle of a sweep.
            for (int self = 1; self <= 4; self++) {
                sweepers.add(startSweeper(folder, self));
            }
            ShmFiles files = new ShmFiles(folder, 5);
            for (long process = 5; process < 10_000; process++) {
                held.add(LifeLock.acquire(files.lock(process)));
                if (held.size() > HELD) {
                    assertThat(files.lock(process - HELD)).exists();
                    held.remove().close();
                }
            }
        } finally {
            held.forEach(LifeLock::close);
            for (Process sweeper : sweepers) {
                sweeper.destroyForcibly().waitFor();
            }
        }
    }

    private static Process startSweeper(Path folder, long self) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path");
        Process sweeper = new ProcessBuilder(
                        java, "-cp", classPath, Sweeper.class.getName(), folder.toString(), Long.toString(self))
                .start();
        assertThat(sweeper.inputReader().readLine()).isEqualTo("sweeping");
        return sweeper;
    }
}
