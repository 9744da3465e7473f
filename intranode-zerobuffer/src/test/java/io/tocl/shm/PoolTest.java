package io.tocl.shm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.spi.Block;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoolTest {
    private static final long LIMIT = 2 << 20;
    private static final long OWNER = 1L << 32;
    private static final long OTHER = 2L << 32;
    private static final long THIRD = 3L << 32;

    @TempDir
    Path folder;

    private final Budget budget = new Budget(LIMIT);
    private Pool pool;

    @BeforeEach
    void open() {
        ShmFiles files = new ShmFiles(folder, OWNER);
        pool = new Pool(files, budget, new Regions(files, () -> {}));
    }

    @AfterEach
    void closingLeavesNothing() {
        pool.close();
        assertThat(folder).isEmptyDirectory();
        assertThat(budget.takenBytes()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 64", "64, 64", "65, 128", "4096, 4096", "1000000, 1048576"})
    void buffersArePowersOfTwo(long asked, long given) {
        assertThat(pool.tryBorrow(asked).memory().byteSize()).isEqualTo(given);
    }

    @Test
    void aRequestThatCanNeverFitNamesTheSetting() {
        for (long bytes : new long[] {LIMIT / 2 + 1, LIMIT + 1, Long.MAX_VALUE}) {
            assertThatThrownBy(() -> pool.tryBorrow(bytes)).hasMessageContaining("tocl.shm.size");
        }
    }

    @Test
    void memoryThatOneSizeGaveBackServesAnother() {
        List<Block> small = new ArrayList<>();
        for (Block block = pool.tryBorrow(4096); block != null; block = pool.tryBorrow(4096)) {
            small.add(block);
        }
        assertThat(small.size() * 4096L).isGreaterThan(LIMIT * 9 / 10);
        assertThat(pool.tryBorrow(LIMIT / 2)).isNull();

        small.forEach(Block::release);

        assertThat(pool.tryBorrow(LIMIT / 2)).isNotNull();
    }

    @Test
    void lentBuffersNeverOverlapAndStayWithinTheLimit() {
        record Lent(Block block, byte mark) {}
        Random random = new Random(1);
        List<Lent> lent = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            Block block = random.nextInt(5) < 3 ? pool.tryBorrow(1L << random.nextInt(18)) : null;
            if (block != null) {
                block.memory().fill((byte) step);
                lent.add(new Lent(block, (byte) step));
            } else if (!lent.isEmpty()) {
                Lent back = lent.remove(random.nextInt(lent.size()));
                assertThat(back.block.memory().toArray(JAVA_BYTE)).containsOnly(back.mark);
                back.block.release();
            }
            assertThat(budget.takenBytes()).isLessThanOrEqualTo(LIMIT);
        }
        assertThat(pool.lentBytes())
                .isEqualTo(lent.stream()
                        .mapToLong(each -> each.block.memory().byteSize())
                        .sum());
    }

    @Test
    void aDeathFreesWhatThatProcessHeldOrWasAboutToGet() throws IOException {
        Region.Buffer held = give(OTHER);
        give(OTHER);
        Region.Buffer passedOn = give(OTHER);
        Region seenByOther = map(held.region(), OTHER);
        seenByOther.accept(held.index(), OWNER);
        seenByOther.accept(passedOn.index(), OWNER);
        seenByOther.holders.address(passedOn.index(), THIRD);
        Block kept = map(held.region(), THIRD).accept(passedOn.index(), OTHER);

        pool.reclaim(process -> true);
        assertThat(pool.lentBytes()).isEqualTo(3 * 64);
        pool.reclaim(process -> process != OTHER);
        assertThat(pool.lentBytes()).isEqualTo(64);
        kept.release();
        assertThat(pool.lentBytes()).isZero();
    }

    @Test
    void aLoanThatItsSenderDoesNotHoldIsRefused() throws IOException {
        Region.Buffer buffer = give(OTHER);
        Region region = map(buffer.region(), OTHER);

        assertThatThrownBy(() -> region.accept(buffer.index(), THIRD)).hasMessageContaining("no longer holds");
        assertThatThrownBy(() -> region.accept(region.count, OWNER)).hasMessageContaining("no longer holds");
        assertThatThrownBy(() -> region.accept(-1, OWNER)).hasMessageContaining("no longer holds");
    }

    @Test
    void aFileWhoseHeaderDoesNotFitItsSizeIsNoRegion(@TempDir Path elsewhere) throws IOException {
        byte[] bytes = Files.readAllBytes(give(OTHER).region().file);
        bytes[18]++;
        Path damaged = Files.write(elsewhere.resolve("damaged"), bytes);

        assertThatThrownBy(() -> Region.open(damaged, OTHER, OWNER, 1)).hasMessageContaining("no pool");
    }

    private Region.Buffer give(long receiver) {
        Region.Buffer buffer = pool.tryBorrow(64);
        buffer.region().holders.address(buffer.index(), receiver);
        return buffer;
    }

    private static Region map(Region region, long process) throws IOException {
        return Region.open(region.file, process, region.owner, region.id);
    }
}
