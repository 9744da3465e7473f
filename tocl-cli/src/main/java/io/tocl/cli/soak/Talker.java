package io.tocl.cli.soak;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Pieces;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.cli.soak.Ledger.Account;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The sending end of talks, one after another, each from a new mailbox and by every kind of send. */
final class Talker {
    /** The tags below are the places of a script's messages. */
    static final int OPEN = Script.MOST_MESSAGES;

    static final int READY = OPEN + 1;
    static final int END = OPEN + 2;

    private final Tocl tocl;
    private final Ledger ledger;
    private final int number;
    private final SplittableRandom random;

    Talker(Tocl tocl, Ledger ledger, int number, SplittableRandom random) {
        this.tocl = tocl;
        this.ledger = ledger;
        this.number = number;
        this.random = random;
    }

    /** Has the process at {@code desk} check a script. Returns false if that process was lost. */
    boolean talk(Address desk, Script script) throws InterruptedException {
        int sent = 0;
        boolean answered = false;
        try (Mailbox me = tocl.enroll()) {
            Address listener = open(me, desk, script.seed());
            List<Transfer<Void>> open = new ArrayList<>();
            for (MemorySegment message : script.messages()) {
                ledger.add(Account.SENT, 1);
                send(me, listener, sent++, message, open);
                if (random.nextInt(16) == 0) {
                    me.flush(Member.PATIENCE);
                    ledger.noteFlushed(number, script.seed(), sent);
                }
            }
            me.send(listener, END, new byte[0]);
            me.receive(listener, END).close();
            answered = true;
            for (Transfer<Void> transfer : open) {
                transfer.await();
            }
            return true;
        } catch (PeerLostException _) {
            return false;
        } finally {
            ledger.add(answered ? Account.ANSWERED : Account.ABANDONED, sent);
        }
    }

    private Address open(Mailbox me, Address desk, long seed) throws InterruptedException {
        me.send(desk, OPEN, ByteBuffer.allocate(12).putLong(seed).putInt(number).array());
        try (Message ready = me.receive(desk, READY)) {
            return Address.readFrom(ready.segment(), 0);
        }
    }

    private void send(Mailbox me, Address to, int tag, MemorySegment data, List<Transfer<Void>> open)
            throws InterruptedException {
        long cut = data.byteSize() / 3;
        switch (random.nextInt(12)) {
            case 0 -> me.send(to, tag, data.toArray(JAVA_BYTE));
            case 1 -> me.send(to, tag, Pieces.of(data.asSlice(0, cut), data.asSlice(cut)));
            case 2 -> me.sendConfirmed(to, tag, data);
            case 3, 4 -> open.add(me.sendAsync(to, tag, data));
            case 5, 6 -> {
                try (Loan loan = tocl.borrow(data.byteSize())) {
                    loan.segment().copyFrom(data);
                    me.send(to, tag, loan);
                }
            }
            default -> me.send(to, tag, data);
        }
    }
}
