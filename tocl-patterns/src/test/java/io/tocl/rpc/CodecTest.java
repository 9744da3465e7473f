package io.tocl.rpc;

import static io.tocl.testing.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Values as bytes. */
@SuppressWarnings("ArrayRecordComponent") // arrays are among what a record may carry
class CodecTest {
    record Numbers(
            boolean flag, byte tiny, short small, char letter, int count, long large, float score, double weight) {}

    record Tree(String label, List<Tree> children) {}

    record Everything(
            Numbers numbers,
            Integer absent,
            DayOfWeek day,
            Address address,
            byte[] bytes,
            double[][] matrix,
            boolean[] flags,
            Set<String> words,
            Map<String, List<Long>> postings,
            Tree tree) {}

    static final Codec<Everything> CODEC = Codec.ofRecord(Everything.class);
    static final Everything SAMPLE = new Everything(
            new Numbers(true, (byte) -1, Short.MIN_VALUE, '€', -7, Long.MAX_VALUE, -0f, Double.MIN_VALUE),
            null,
            DayOfWeek.FRIDAY,
            new Address(1, -2, 3),
            new byte[300],
            new double[][] {{1.5, 2}, {}, null},
            new boolean[] {true, false},
            Set.of("", "日本語", "😀"),
            Map.of("push", Arrays.asList(1L, null)),
            new Tree("root", List.of(new Tree(null, List.of()))));

    @Test
    void aRecordComesBackEqual() {
        assertThat(CODEC.decode(CODEC.encode(SAMPLE)))
                .usingRecursiveComparison()
                .isEqualTo(SAMPLE);
    }

    @Test
    void damagedBytesGiveAValueOrAClearFailure() {
        byte[] bytes = CODEC.encode(SAMPLE);
        for (int length = 0; length < bytes.length + 2; length++) {
            byte[] resized = Arrays.copyOf(bytes, length);
            if (length != bytes.length) {
                assertRefused(() -> CODEC.decode(resized), "Everything");
            }
        }
        Random random = new Random(1);
        for (int i = 0; i < 3000; i++) {
            byte[] changed = bytes.clone();
            changed[random.nextInt(changed.length)] = (byte) random.nextInt();
            RecordFuzz.fuzzerTestOneInput(Arrays.copyOfRange(changed, 1 + Integer.BYTES, changed.length));
        }
    }

    @Test
    void theComponentsMustAgreeButNotTheNameOfTheRecord() {
        record Point(int x, int y) {}
        record Spot(int x, int y) {}
        record Swapped(int y, int x) {}
        byte[] bytes = Codec.ofRecord(Point.class).encode(new Point(1, 2));

        assertThat(Codec.ofRecord(Spot.class).decode(bytes)).isEqualTo(new Spot(1, 2));
        assertRefused(() -> Codec.ofRecord(Swapped.class).decode(bytes), "Swapped(int y, int x)");
    }

    @Test
    void whatCannotTravelIsNamed() {
        record Dated(Instant when) {}
        record Loose(List<?> items) {}
        Tree deep = new Tree("", List.of());
        for (int i = 0; i < Shape.MAX_DEPTH; i++) {
            deep = new Tree("", List.of(deep));
        }
        Tree tooDeep = deep;

        assertRefused(() -> Codec.ofRecord(Dated.class), "Dated.when", "Instant");
        assertRefused(() -> Codec.ofRecord(Loose.class), "Loose.items");
        assertRefused(() -> Codec.ofRecord(Tree.class).encode(tooDeep), "nested");
        assertRefused(() -> Codec.LOAN.decode(new byte[0]), "loan");
    }

    @Test
    void anotherFormatPlugsInWithItsCheckedExceptions() {
        Codec<Instant> codec = Codec.of(time -> Codec.STRING.encode(time.toString()), bytes -> {
            if (bytes.length == 0) {
                throw new IOException("empty");
            }
            return Instant.parse(Codec.STRING.decode(bytes));
        });

        assertThat(codec.decode(codec.encode(Instant.EPOCH))).isEqualTo(Instant.EPOCH);
        assertRefused(() -> codec.decode(new byte[0]), "cannot decode", "IOException: empty");
        assertRefused(() -> Codec.<String>of(Codec.STRING::encode, _ -> null).decode(new byte[0]), "returned null");
    }
}
