package io.tocl.cli.bench.work;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The JIT compilers of this JVM and of its siblings, which hold the other end of a benchmark. The JVM's own count grows
 * only when a compilation ends, which can take most of a second, so Linux's count for their threads is used if it can be.
 */
final class Compilers {
    private static final long MS_PER_TICK = 10;

    /** Where user time stands among the fields that follow the name in a thread's {@code stat}. System time is next. */
    private static final int USER_TIME_FIELD = 11;

    private final List<Path> threads = new ArrayList<>();

    Compilers() {
        ProcessHandle.current().parent().stream()
                .flatMap(ProcessHandle::children)
                .forEach(this::findThreads);
    }

    /** Returns the CPU time that they have used so far. */
    long busyMs() {
        if (threads.isEmpty()) {
            CompilationMXBean own = ManagementFactory.getCompilationMXBean();
            return own == null ? 0 : own.getTotalCompilationTime();
        }
        long ticks = 0;
        for (Path thread : threads) {
            String stat = read(thread.resolve("stat"));
            if (!stat.isEmpty()) {
                String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", USER_TIME_FIELD + 3);
                ticks += Long.parseLong(fields[USER_TIME_FIELD]) + Long.parseLong(fields[USER_TIME_FIELD + 1]);
            }
        }
        return ticks * MS_PER_TICK;
    }

    private void findThreads(ProcessHandle process) {
        try (Stream<Path> all = Files.list(Path.of("/proc", Long.toString(process.pid()), "task"))) {
            all.filter(thread -> read(thread.resolve("comm")).contains(" CompilerThre"))
                    .forEach(threads::add);
        } catch (IOException _) {
            // The process has ended, or this is not Linux.
        }
    }

    /** Returns nothing for a thread that has ended. */
    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException _) {
            return "";
        }
    }
}
