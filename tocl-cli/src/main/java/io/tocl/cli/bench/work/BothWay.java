package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.util.LinkedHashMap;
import java.util.Map;

/** A stream in each direction at once. The figures count both. */
final class BothWay implements Drill {
    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        Line line = steps.line();
        Map<Long, Part> parts = new LinkedHashMap<>();
        for (long size : side.steps(Parameter.SIZE)) {
            Pipeline receives = new Pipeline(line, false, size, Pipeline.depthFor(size));
            Pipeline sends = new Pipeline(line, true, size, Pipeline.depthFor(size));
            Pace.Step exchange = () -> {
                receives.next();
                sends.next();
            };
            parts.put(size, new Part(exchange, () -> {
                receives.finishAll();
                sends.finishAll();
                steps.meet();
            }));
        }
        steps.measure(parts.values());
        parts.forEach((size, part) -> {
            steps.report(Figure.MESSAGES, round -> 2e3 / part.ns(round), Parameter.SIZE, size);
            steps.report(Figure.BANDWIDTH, round -> size * 2e3 / part.ns(round), Parameter.SIZE, size);
        });
    }
}
