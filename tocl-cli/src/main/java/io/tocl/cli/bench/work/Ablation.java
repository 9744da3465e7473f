package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Ping-pong with each of the two optimizations of push-pull on and off. */
final class Ablation implements Drill {
    private record Variant(String name, String masking, String overlap) {}

    private record Point(String variant, long size) {}

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> sizes = side.steps(Parameter.SIZE);
        MemorySegment memory = Side.allocate(sizes.getLast());
        Map<Point, Part> parts = new LinkedHashMap<>();
        try (Variants variants = new Variants(side, steps)) {
            for (Variant variant : List.of(
                    new Variant("plain", "off", "off"),
                    new Variant("masking", "on", "off"),
                    new Variant("overlap", "off", "on"),
                    new Variant("both", "on", "on"))) {
                Line line = variants.open(
                        Map.of("tocl.push.masking", variant.masking, "tocl.push.overlap", variant.overlap));
                for (long size : sizes) {
                    parts.put(new Point(variant.name, size), steps.pingPong(line, memory.asSlice(0, size)));
                }
            }
            variants.measure(parts.values());
        }
        parts.forEach((point, part) -> steps.report(
                Figure.ONE_WAY,
                round -> part.ns(round) / 2e3,
                Parameter.VARIANT,
                point.variant,
                Parameter.SIZE,
                point.size));
    }
}
