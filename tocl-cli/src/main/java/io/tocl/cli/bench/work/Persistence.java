package io.tocl.cli.bench.work;

import io.tocl.Envelope;
import io.tocl.PreparedTransfer;
import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The time of a message that is started and awaited, as a new transfer and as a prepared one. */
final class Persistence implements Drill {
    private record Ways(Part plain, Part prepared) {}

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        Line line = steps.line();
        Map<Long, Ways> ways = new LinkedHashMap<>();
        for (long size : side.steps(Parameter.SIZE)) {
            MemorySegment buffer = Side.allocate(size);
            PreparedTransfer<?> plain = steps.leads()
                    ? (PreparedTransfer<Void>) () -> line.me.sendAsync(line.peer, Side.DATA, buffer)
                    : (PreparedTransfer<Envelope>) () -> line.me.receiveIntoAsync(line.peer, Side.DATA, buffer);
            PreparedTransfer<?> prepared = steps.leads()
                    ? line.me.prepareSend(line.peer, Side.DATA, buffer)
                    : line.me.prepareReceive(line.peer, Side.DATA, buffer);
            ways.put(size, new Ways(part(steps, line, buffer, plain), part(steps, line, buffer, prepared)));
        }
        steps.measure(ways.values().stream()
                .flatMap(both -> Stream.of(both.plain, both.prepared))
                .toList());
        ways.forEach((size, both) -> {
            steps.report(Figure.UNPREPARED, both.plain::ns, Parameter.SIZE, size);
            steps.report(Figure.PREPARED, both.prepared::ns, Parameter.SIZE, size);
            steps.report(
                    Figure.SAVED, round -> 1 - both.prepared.ns(round) / both.plain.ns(round), Parameter.SIZE, size);
        });
    }

    private static Part part(Lockstep steps, Line line, MemorySegment buffer, PreparedTransfer<?> transfer) {
        Pace.Step send = () -> {
            line.write(buffer);
            transfer.start().await();
        };
        Pace.Step receive = () -> {
            transfer.start().await();
            line.check(buffer);
        };
        return new Part(steps.leads() ? send : receive, steps::meet);
    }
}
