package io.tocl.cli.soak;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/** The receiving end of one talk. It takes whatever comes next, so a gap, a repeat or a swap shows at once. */
final class Listener {
    private final Address talker;
    private final Script script;
    private final SplittableRandom random;
    private int checked;

    Listener(Address talker, Script script) {
        this.talker = talker;
        this.script = script;
        random = new SplittableRandom(~script.seed());
    }

    /** Returns how many messages have come, whole and in order. */
    int checked() {
        return checked;
    }

    /** Tells the talker where to send, checks all that comes, and closes {@code me}. False if the talker was lost. */
    boolean listen(Mailbox desk, Mailbox me) throws InterruptedException {
        try (me) {
            MemorySegment address = MemorySegment.ofArray(new byte[Address.BYTES]);
            me.address().writeTo(address, 0);
            desk.send(talker, Talker.READY, address);
            for (MemorySegment expected : script.messages()) {
                receive(me, checked, expected);
                checked++;
            }
            receive(me, Talker.END, MemorySegment.NULL);
            me.send(talker, Talker.END, new byte[0]);
            return true;
        } catch (PeerLostException _) {
            return false;
        }
    }

    private void receive(Mailbox me, int tag, MemorySegment expected) throws InterruptedException {
        int way = random.nextInt(4);
        if (way < 2) {
            try (Message message = me.receive(talker, Mailbox.ANY_TAG)) {
                check(tag, expected, message.tag(), message.segment());
            }
        } else {
            MemorySegment into = MemorySegment.ofArray(new byte[(int) expected.byteSize()]);
            Envelope envelope = way == 2
                    ? me.receiveInto(talker, Mailbox.ANY_TAG, into)
                    : me.receiveIntoAsync(talker, Mailbox.ANY_TAG, into).await();
            check(tag, expected, envelope.tag(), into.asSlice(0, envelope.length()));
        }
    }

    private void check(int expectedTag, MemorySegment expected, int tag, MemorySegment payload) {
        long mismatch = payload.mismatch(expected);
        if (tag != expectedTag || mismatch >= 0) {
            throw new Failure("expected message %d of %d B from %s, but got message %d of %d B, differing at byte %d"
                    .formatted(expectedTag, expected.byteSize(), talker, tag, payload.byteSize(), mismatch));
        }
    }
}
