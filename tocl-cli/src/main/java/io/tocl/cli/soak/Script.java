package io.tocl.cli.soak;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The messages of one talk, which both ends work out from its seed. Each is a slice of the same noise. */
record Script(long seed, List<MemorySegment> messages) {
    static final int MOST_MESSAGES = 64;

    private static final int SMALL_BYTES = 256;
    private static final int MEDIUM_BYTES = 128 << 10;
    private static final int LARGE_BYTES = 8 << 20;
    private static final MemorySegment NOISE = noise();

    static Script of(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<MemorySegment> messages = new ArrayList<>();
        for (int left = random.nextInt(1, MOST_MESSAGES + 1); left > 0; left--) {
            int odds = random.nextInt(5000);
            int most = odds == 0 ? LARGE_BYTES : odds < 250 ? MEDIUM_BYTES : SMALL_BYTES;
            messages.add(NOISE.asSlice(random.nextInt(LARGE_BYTES), random.nextInt(most >> random.nextInt(6))));
        }
        return new Script(seed, messages);
    }

    boolean isLarge() {
        return messages.stream().anyMatch(message -> message.byteSize() > MEDIUM_BYTES);
    }

    private static MemorySegment noise() {
        MemorySegment noise = Arena.global().allocate(2L * LARGE_BYTES, Long.BYTES);
        SplittableRandom random = new SplittableRandom(0);
        for (long at = 0; at < noise.byteSize(); at += Long.BYTES) {
            noise.set(JAVA_LONG, at, random.nextLong());
        }
        return noise.asReadOnly();
    }
}
