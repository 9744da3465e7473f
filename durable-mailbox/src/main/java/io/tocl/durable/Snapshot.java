package io.tocl.durable;

import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One queue as a reader without its lock sees it, while its owner may append and delete. One thread uses it. */
final class Snapshot implements Shelf {
    final Path folder;
    final Identity identity;
    private final List<Segment> segments = new ArrayList<>();
    private final boolean skipDamage;

    Snapshot(Path folder, Manifest manifest, boolean skipDamage) throws IOException {
        this.folder = folder;
        this.skipDamage = skipDamage;
        identity = manifest.identity();
        for (Manifest.Listing listing : manifest.segments()) {
            Segment segment = Segment.settled(folder, identity, listing);
            try {
                segments.add(
                        listing.settled()
                                ? segment
                                : Recovery.scan(folder, identity, listing.number(), new Marks(Map.of())));
            } catch (Damage missing) {
                giveUp(segment, 0, listing.count(), missing);
            }
        }
    }

    @Override
    public @Nullable Segment after(long number) {
        return segments.stream()
                .filter(segment -> segment.number > number)
                .findFirst()
                .orElse(null);
    }

    @Override
    public int readableEnd(Segment segment) {
        return segment.end();
    }

    @Override
    public Acks acksOf(Segment segment) throws IOException {
        return Acks.copyOf(segment.acksFile(), segment.count(), segment.salt);
    }

    @Override
    public void giveUp(Segment segment, int from, int to, Damage damage) {
        try {
            Manifest now = new ManifestFiles(folder).read();
            if (now != null && !now.lists(segment.number)) {
                return; // its owner has deleted it meanwhile
            }
        } catch (IOException e) {
            throw Disk.failure("read", folder, e);
        }
        if (!skipDamage) {
            throw new ToclException(
                    damage.finding() + "; read past it with --skip-damage, or with DurableOptions.withSkipDamage",
                    damage);
        }
        Text.warn(damage.finding() + "; up to " + (to - from) + " messages are left out");
    }
}
