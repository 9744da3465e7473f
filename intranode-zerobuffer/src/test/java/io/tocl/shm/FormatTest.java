package io.tocl.shm;

import static io.tocl.shm.Watched.words;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.os.Mapping;
import io.tocl.spi.Block;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The words of version 1, as in docs/shared-memory.md, in hexadecimal. In a conversation, each line is a record. */
@Timeout(60)
class FormatTest {
    @TempDir
    Path folder;

    private Watched one;
    private Watched other;

    @BeforeEach
    void connect() throws IOException {
        one = new Watched(folder, 0xa00);
        other = new Watched(folder, 0xb00);
        one.call(0xb00);
        other.call(0xa00);
        while (words(one.ring(), 264, 1).equals("0")
                || words(other.ring(), 264, 1).equals("0")) {
            assertThat(step()).isEmpty();
        }
    }

    @AfterEach
    void close() {
        one.close();
        other.close();
    }

    @Test
    void theGreeting() throws IOException {
        Path file = folder.resolve("ear");
        try (ServerSocketChannel ear = Sockets.listen(file);
                SocketChannel _ = Sockets.call(file, 7, 0xa00);
                SocketChannel call = ear.accept()) {
            ByteBuffer greeting = ByteBuffer.allocate(24);
            call.read(greeting);
            assertThat(greeting.array())
                    .asHexString()
                    .isEqualToIgnoringCase("01676e724c436f54" + "0000000000000007" + "0000000000000a00");
        }
    }

    @Test
    void aRingWithAMessageAndItsPadding() {
        MemorySegment ring = Arena.ofAuto().allocate(512 + 256, 64);
        RingWriter writer = new RingWriter(ring, 0xa00, 0x1234);
        RingReader reader = new RingReader(ring);
        for (int payloadBytes : new int[] {40, 40, 40, 8, 40}) {
            long at = writer.claim(payloadBytes);
            ring.set(JAVA_LONG, at, 0xda7a);
            writer.commit(Kind.MESSAGE, 5, 6, -7);
            assertThat(reader.next()).isTrue();
            reader.consume();
            reader.publishHead(true);
        }
        assertThat(words(ring, 0, 4)).isEqualTo("1676e724c436f54 a00 1234 %x", ring.address());
        assertThat(words(ring, 128, 1)).as("the head").isEqualTo("140");
        assertThat(words(ring, 512, 4)).isEqualTo("2000028fffffff9 5 6 da7a");
        assertThat(words(ring, 512 + 224, 1)).as("the padding").isEqualTo("100000800000000");
        assertThat(words(ring, 256, 2) + " " + words(ring, 384, 1)).isEqualTo("0 1 0");
        reader.announceSleep();
        writer.announceSleep();
        assertThat(words(ring, 256, 2) + " " + words(ring, 384, 1)).isEqualTo("1 1 1");
    }

    @Test
    void aLoanAndItsRegion() throws IOException {
        one.transport.tryBorrow(4096);
        Block loan = one.transport.tryBorrow(4096);
        loan.memory().set(JAVA_LONG, 0, 0xda7a);
        try (Mapping file = Mapping.open(folder.resolve("tocl-a00.pool.a01"))) {
            MemorySegment region = file.memory();
            assertThat(one.link.canGive(loan) && one.link.give(5, 6, 7, loan, 0x99))
                    .isTrue();
            assertThat(words(region, 0, 4)).isEqualTo("16c6f704c436f54 1000 10 0");
            assertThat(words(region, 64, 6)).isEqualTo("a00 0 a00 b00 0 0");
            assertThat(words(region, 2 * 4096, 1)).isEqualTo("da7a");
            assertConversation("> 300002000000007 5 6 a00 a01 1 99\n");
            while (!words(region, 80, 2).equals("b00 0")) {
                step();
            }
            one.transport.close();
            assertThat(words(region, 24, 1)).as("retired").isEqualTo("1");
        }
    }

    @Test
    void aShareAndItsRoll() throws IOException {
        Block second =
                one.transport.tryShare(MemorySegment.ofArray(new byte[0x99]), 2).get(1);
        assertThat(one.link.give(5, 6, 7, second, 0x99)).isTrue();
        try (Mapping roll = Mapping.open(folder.resolve("tocl-a00.pool.a02"))) {
            assertThat(words(roll.memory(), 5 * 4096, 4)).isEqualTo("a00 0 a00 b00");
        }
        assertConversation("> e00003000000007 5 6 a01 0 99 a02 0 1\n");
    }

    @Test
    void anOfferThatGoesThroughTheRing() {
        one.link.offer(new Offered(7, MemorySegment.ofArray(new long[] {0xda7a}), true), true);
        assertConversation("""
                > 400001800000007 5 6 1 8 1
                < 500000000000001 1 0
                > a00000800000000 1 0 da7a
                < 700000000000000 1 0
                """);
    }

    @Test
    void anOfferThatGoesThroughAStageWhichIsThenGivenBack() {
        one.link.offer(new Offered(7, MemorySegment.ofArray(new byte[0x20000]), false), true);
        String seen = converseUntil(text -> text.contains("> f"));
        // The sender chooses the size of the chunks.
        int chunkBytes = Integer.parseInt(seen.lines().toList().get(2).substring(9, 17), 16);
        StringBuilder expected = new StringBuilder("> 400001800000007 5 6 1 20000 0\n< 500000000000001 1 0\n");
        for (int at = 0; at < 0x20000; at += chunkBytes) {
            expected.append("> 9000000%08x 1 %x\n".formatted(Math.min(chunkBytes, 0x20000 - at), at));
        }
        assertThat(seen).isEqualTo(expected + "< 700000000000000 1 0\n> f00000000000000 0 0\n");
    }

    @Test
    void aWholeMessageGoesThroughAStageOnlyWhileTheReaderHasItMapped() throws IOException {
        one.link.offer(new Offered(7, MemorySegment.ofArray(new byte[0x8000]), false), true);
        while (!Files.exists(folder.resolve("tocl-a00.stage.b00"))) {
            other.poller.pollAll();
            one.poller.pollAll();
        }
        try (Mapping stage = Mapping.open(folder.resolve("tocl-a00.stage.b00"))) {
            assertThat(one.link.wholeLimit()).isEqualTo(0x4000);
            converseUntil(text -> text.contains("< 7"));
            assertThat(words(stage.memory(), 0x80000, 1)).as("mapped").isEqualTo("1");
            assertThat(one.link.wholeLimit()).isEqualTo(0x10000);
            long at = one.link.claim(0x9999);
            one.link.buffer().set(JAVA_LONG, at, 0xda7a);
            one.link.commit(5, 6, 7);
            assertThat(words(stage.memory(), 0x8000, 1)).isEqualTo("da7a");
        }
        assertConversation("> 1100001000000007 5 6 8000 9999\n> f00000000000000 0 0\n");
        assertThat(one.link.wholeLimit()).isEqualTo(0x4000);
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "it needs process_vm_readv")
    void aZeroBuffer() {
        MemorySegment data = Arena.ofAuto().allocate(0x40000);
        one.link.offer(new Offered(7, data, false), true);
        assertConversation("""
                > 400001800000007 5 6 1 40000 0
                < 500000000000001 1 0
                > b00001000000000 1 0 %x 40000
                < 600000000000000 1 0
                > c00000000000000 1 0
                < 700000000000000 1 0
                """.formatted(data.address()));
    }

    @Test
    void anOfferThatIsWithdrawnAndRefused() {
        Offered message = new Offered(-1, MemorySegment.ofArray(new byte[8]), false);
        one.link.offer(message, true);
        one.link.withdraw(message);
        assertConversation("""
                > 4000018ffffffff 5 6 1 8 0
                > d00000000000000 1 0
                < 800000000000000 1 0
                """);
    }

    private void assertConversation(String expected) {
        assertThat(converseUntil(
                        text -> text.lines().count() >= expected.lines().count()))
                .isEqualTo(expected);
    }

    private String converseUntil(Predicate<String> over) {
        StringBuilder seen = new StringBuilder();
        while (!over.test(seen.toString())) {
            seen.append(step());
        }
        return seen.toString();
    }

    private String step() {
        assertThat(Thread.interrupted()).as("out of time").isFalse();
        one.poller.sleep(1_000_000);
        return one.poll("> ") + other.poll("< ");
    }

    /** The first offer of its link. */
    private record Offered(int tag, MemorySegment memory, boolean isConfirmed) implements Outgoing {
        @Override
        public long source() {
            return 5;
        }

        @Override
        public long target() {
            return 6;
        }

        @Override
        public Span data() {
            return Span.of(memory);
        }

        @Override
        public boolean isAwaited() {
            return false;
        }

        @Override
        public long ticket() {
            return 1;
        }

        @Override
        public void setTicket(long ticket) {}

        @Override
        public void landed() {}

        @Override
        public void refused() {}

        @Override
        public void spoiled() {}

        @Override
        public void lost(String how) {}
    }
}
