package io.tocl.fragmenter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FragmenterTest {
    private record Fragment(int offset, int bytes) {}

    @Property(seed = "1", tries = 300)
    void rangesAgreeWithASetOfBits(@ForAll long seed) {
        Random random = new Random(seed);
        Ranges ranges = new Ranges();
        BitSet model = new BitSet();
        for (int step = 0; step < 60; step++) {
            int start = random.nextInt(100);
            int end = start + random.nextInt(20);
            assertThat(ranges.touches(start, end))
                    .isEqualTo(!model.get(Math.max(0, start - 1), end + 1).isEmpty());
            boolean member = random.nextBoolean();
            model.set(start, end, member);
            if (member) {
                ranges.add(start, end);
            } else {
                ranges.remove(start, end);
            }
            BitSet seen = new BitSet();
            for (int i = 0; i < ranges.count(); i++) {
                assertThat(ranges.start(i)).isLessThan(ranges.end(i)).isGreaterThan(i == 0 ? -1 : ranges.end(i - 1));
                seen.set((int) ranges.start(i), (int) ranges.end(i));
            }
            assertThat(seen).isEqualTo(model);
            assertThat(ranges.bytes()).isEqualTo(model.cardinality());
        }
    }

    @Property(seed = "2", tries = 300)
    void aMessageIsCompleteExactlyWhenEveryByteHasArrived(@ForAll @IntRange(max = 3000) int length, @ForAll long seed) {
        Random random = new Random(seed);
        Cutter cutter = new Cutter(length);
        Assembly assembly = new Assembly(length);
        BitSet arrived = new BitSet();
        List<Fragment> underWay = new ArrayList<>();
        while (!cutter.isDelivered()) {
            if (cutter.waitingBytes() > 0 && (underWay.isEmpty() || random.nextBoolean())) {
                int offset = (int) cutter.nextOffset();
                int bytes = cutter.cut(1 + random.nextInt(200));
                assertThat(arrived.get(offset, offset + bytes).isEmpty()).isTrue();
                underWay.add(new Fragment(offset, bytes));
                continue;
            }
            Fragment fragment = underWay.remove(random.nextInt(underWay.size()));
            int fate = random.nextInt(5);
            if (fate < 2) {
                cutter.repeat(fragment.offset(), fragment.bytes());
                if (fate == 0) { // only late, not lost
                    underWay.add(fragment);
                }
            } else {
                assertThat(assembly.add(fragment.offset(), fragment.bytes())).isTrue();
                cutter.delivered(fragment.offset(), fragment.bytes());
                arrived.set(fragment.offset(), fragment.offset() + fragment.bytes());
            }
            assertThat(assembly.arrivedBytes()).isEqualTo(arrived.cardinality());
            assertThat(assembly.isComplete()).isEqualTo(arrived.cardinality() == length);
        }
        assertThat(assembly.isComplete()).isTrue();
        assertThat(cutter.cut(1)).isZero();
    }

    @Property(seed = "3")
    void onlyFragmentsWithinTheMessageAreContained(@ForAll long offset, @ForAll long bytes) {
        boolean within = offset >= 0 && offset <= 100 && bytes >= 0 && bytes <= 100 && offset + bytes <= 100;
        assertThat(new Assembly(100).contains(offset, bytes)).isEqualTo(within);
    }

    @Example
    void lengthsAreLong() {
        long length = (1L << 32) + 1;
        Cutter cutter = new Cutter(length);
        Assembly assembly = new Assembly(length);
        int fragments = 0;
        for (; !assembly.isComplete(); fragments++) {
            long offset = cutter.nextOffset();
            assembly.add(offset, cutter.cut(Integer.MAX_VALUE));
        }
        assertThat(fragments).isEqualTo(3);
    }

    @Example
    void scatteredBytesCostBoundedMemoryAndTheLowestStillFit() {
        Assembly assembly = new Assembly(1 << 20);
        for (int i = 1; i <= Assembly.MAX_STRETCHES; i++) {
            assertThat(assembly.add(10L * i, 1)).isTrue();
        }
        assertThat(assembly.add(5, 1)).isFalse();
        assertThat(assembly.add(0, 1)).isTrue();
        assertThat(assembly.add(1, 1)).isTrue();
    }
}
