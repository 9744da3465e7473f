package io.tocl.pushpull.sim;

import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Link;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/** One message: what its sender and its receiver do with it, and what each of them is told. */
final class Letter implements Outgoing {
    static final int MAX_BYTES = 16 << 20;

    /** As a delay: the receiver leaves it alone until {@link #answer}. */
    static final long NEVER = -1;

    /** Each letter is a stretch of this, and its memory is later overwritten with the start. */
    private static final MemorySegment NOISE = noise(MAX_BYTES + (1 << 16));

    enum End {
        LANDED,
        REFUSED,
        WITHDRAWN,
        SPOILED,
        LOST
    }

    boolean offered;
    boolean push = true;
    boolean confirmed;
    boolean refusing;
    int rail = -1;
    long answerAfterNs;

    End sent;
    End received;
    long receivedNs;

    private final World world;
    private final Host from;
    private final int number;
    private final MemorySegment content;
    /** Closing these takes the memory away from the library, and leaves it to the checks. */
    private final Arena sourceArena = Arena.ofConfined();

    private final Arena targetArena = Arena.ofConfined();
    private final Span data;
    private MemorySegment target;
    private Incoming incoming;
    private boolean handedOver;
    private boolean disturbed;
    private long ticket;

    Letter(World world, Host from, int number, int length) {
        this.world = world;
        this.from = from;
        this.number = number;
        content = NOISE.asSlice(1 + world.random.nextInt((1 << 16) - 1), length);
        data = lend(content, sourceArena);
    }

    static void check(boolean kept, String otherwise) {
        if (!kept) {
            throw new AssertionError(otherwise);
        }
    }

    boolean handOver(Link link) {
        int length = (int) content.byteSize();
        offered |= confirmed || rail >= 0 || length > link.wholeLimit();
        if (offered) {
            handedOver = link.offer(this, push);
            return handedOver;
        }
        long at = link.claim(length);
        if (at >= 0) {
            MemorySegment.copy(content, 0, link.buffer(), at, length);
            link.commit(source(), target(), tag());
            handedOver = true;
            sent = End.LANDED;
        }
        return handedOver;
    }

    void withdraw() {
        if (handedOver && sent == null && from.endpoint.withdraw(this)) {
            endSend(End.WITHDRAWN);
        }
    }

    void closeSource() {
        disturbed = true;
        sourceArena.close();
    }

    void closeTarget() {
        disturbed = true;
        targetArena.close();
    }

    boolean hasEnvelope(long source, long mailbox, int tag, long length) {
        return source == source() && mailbox == target() && tag == tag() && length == content.byteSize();
    }

    void arriveWhole(MemorySegment payload) {
        check(!offered && payload.mismatch(content) < 0, "a whole message arrives changed");
        endReceive(End.LANDED);
    }

    Landing arriveOffered(boolean asConfirmed, Incoming handle) {
        check(offered && asConfirmed == confirmed, "an envelope arrives changed");
        incoming = handle;
        if (answerAfterNs == 0) {
            answer();
        } else if (answerAfterNs != NEVER) {
            world.clock.in(answerAfterNs, () -> from.other.act(this::answer));
        }
        return new Receipt();
    }

    Host receiver() {
        return from.other;
    }

    boolean isWaitingForAnswer() {
        return incoming != null;
    }

    void answer() {
        Incoming handle = incoming;
        incoming = null;
        if (refusing) {
            handle.refuse();
            received = received == null ? End.REFUSED : received;
        } else {
            target = world.arena.allocate(content.byteSize());
            if (received != null) {
                overwriteTarget();
            }
            handle.pull(lend(target, targetArena));
        }
    }

    boolean hasEnded() {
        return sent != null && received != null;
    }

    /** Checks that both sides were told the same story, as far as their link has lasted. */
    void audit(boolean linkLasted) {
        check(!handedOver || sent != null || from.loss == null, "a send outlives its link");
        check(incoming == null || received != null || from.other.loss == null, "an offer outlives its link");
        check(target == null || received != null || from.other.loss == null, "a pull outlives its link");
        check(sent != End.LANDED || received == End.LANDED || !(offered || linkLasted), "a message is lost silently");
        check(received != End.LANDED || sent == End.LANDED || sent == End.LOST || sent == null, "a failed send lands");
        if (linkLasted) {
            check(received == End.LANDED || sent == End.WITHDRAWN || refusing || disturbed, "a send fails by itself");
        }
        if (target != null && received != null) {
            check(target.mismatch(NOISE.asSlice(0, target.byteSize())) < 0, "memory is written after its return");
        }
    }

    @Override
    public long source() {
        return number;
    }

    @Override
    public long target() {
        return -1L - number;
    }

    @Override
    public int tag() {
        return Integer.MAX_VALUE - number;
    }

    @Override
    public Span data() {
        return data;
    }

    @Override
    public boolean isConfirmed() {
        return confirmed;
    }

    @Override
    public boolean isAwaited() {
        return false;
    }

    @Override
    public int rail() {
        return rail;
    }

    @Override
    public long ticket() {
        return ticket;
    }

    @Override
    public void setTicket(long value) {
        ticket = value;
    }

    @Override
    public void landed() {
        check(received == End.LANDED, "a send completes before its message has landed");
        endSend(End.LANDED);
    }

    @Override
    public void refused() {
        endSend(End.REFUSED);
    }

    @Override
    public void spoiled() {
        endSend(End.SPOILED);
    }

    @Override
    public void lost(String how) {
        endSend(End.LOST);
    }

    private void endSend(End end) {
        check(sent == null, "a send ends twice");
        sent = end;
        from.returnedSources.add(data);
    }

    private void endReceive(End end) {
        check(received == null, "a receive ends twice");
        received = end;
        receivedNs = world.clock.nowNs();
        if (target != null) {
            check(end != End.LANDED || target.mismatch(content) < 0, "a message lands changed");
            overwriteTarget();
        }
    }

    private void overwriteTarget() {
        MemorySegment.copy(NOISE, 0, target, 0, target.byteSize());
    }

    @SuppressWarnings("restricted")
    private Span lend(MemorySegment memory, Arena arena) {
        if (!arena.scope().isAlive()) {
            Arena closed = Arena.ofConfined();
            Span gone = lend(memory, closed);
            closed.close();
            return gone;
        }
        MemorySegment view = memory.reinterpret(arena, null);
        long cut = world.chance(world.raggedness) ? world.random.nextLong(view.byteSize() + 1) : 0;
        return Span.ofList(List.of(view.asSlice(0, cut), view.asSlice(cut)));
    }

    private static MemorySegment noise(int bytes) {
        byte[] noise = new byte[bytes];
        new SplittableRandom(0).nextBytes(noise);
        return Arena.ofAuto().allocate(bytes).copyFrom(MemorySegment.ofArray(noise));
    }

    private final class Receipt implements Landing {
        @Override
        public void landed() {
            check(target != null, "a message lands without a pull");
            endReceive(End.LANDED);
        }

        @Override
        public void withdrawn() {
            endReceive(End.WITHDRAWN);
        }

        @Override
        public void spoiled() {
            endReceive(End.SPOILED);
        }
    }
}
