package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.Envelope;
import io.tocl.Transfer;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The memory that each end needs, beyond its own buffer, while one message goes into a posted receive. It is the peak
 * of resident memory over what the JVM had before it joined, so it holds the library's classes and their compiling too.
 */
final class Footprint implements Workload {
    private static final Path STATUS = Path.of("/proc/self/status");
    private static final double MIB = 1 << 20;

    private final long beforeJoinBytes = status("VmRSS:");

    @Override
    public void lead(Side side) throws InterruptedException {
        MemorySegment buffer = Side.allocate(side.size());
        Payload.stamp(buffer, 1);
        Payload.fillBody(buffer, 1);
        side.me().receive(side.peer(), Side.SETUP).close();
        side.me().send(side.peer(), Side.DATA, buffer);
        MemorySegment answer = Side.allocate(Long.BYTES);
        side.me().receiveInto(side.peer(), Side.SETUP, answer);
        Figure.SENDER_MEMORY.report(extraBytes(buffer) / MIB);
        Figure.RECEIVER_MEMORY.report(answer.get(JAVA_LONG, 0) / MIB);
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        MemorySegment buffer = Side.allocate(side.size());
        Transfer<Envelope> posted = side.me().receiveIntoAsync(side.peer(), Side.DATA, buffer);
        side.me().send(side.peer(), Side.SETUP, new byte[0]);
        posted.await();
        MemorySegment answer = Side.allocate(Long.BYTES);
        answer.set(JAVA_LONG, 0, extraBytes(buffer));
        Payload.checkStamp(buffer, 1);
        Payload.checkBody(buffer, 1);
        side.me().send(side.peer(), Side.SETUP, answer);
    }

    private long extraBytes(MemorySegment buffer) {
        return status("VmHWM:") - beforeJoinBytes - buffer.byteSize();
    }

    private static long status(String key) {
        try {
            return Files.readAllLines(STATUS).stream()
                    .filter(line -> line.startsWith(key))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .findFirst()
                    .orElseThrow(() -> new Failure(STATUS + " has no line " + key));
        } catch (IOException e) {
            throw new Failure("measuring memory needs Linux's " + STATUS, e);
        }
    }
}
