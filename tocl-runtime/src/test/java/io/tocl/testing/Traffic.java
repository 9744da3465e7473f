package io.tocl.testing;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** Patterns of traffic that check what they receive. */
public final class Traffic {
    /** The tag for tests in which it does not matter. */
    public static final int TAG = 7;

    /** Long enough to tell a full mailbox from a busy machine. */
    private static final Duration STALL = Duration.ofMillis(250);

    private Traffic() {}

    /** Returns the size of message {@code index} of a mixed stream: up to 1 MiB, and even over the powers of two. */
    public static int mixedSize(long index) {
        SplittableRandom random = new SplittableRandom(index);
        return random.nextInt(1 << random.nextInt(21));
    }

    /** Sends the first {@code count} messages of the mixed stream, by turns from the heap, native memory and a loan. */
    public static void sendMixed(Tocl tocl, Mailbox sender, Address to, long count) throws InterruptedException {
        for (long i = 0; i < count; i++) {
            switch ((int) (i % 3)) {
                case 0 -> sender.send(to, TAG, payload(i, mixedSize(i)));
                case 1 -> sender.send(to, TAG, nativePayload(i, mixedSize(i)));
                default -> {
                    try (Loan loan = loanOf(tocl, i, mixedSize(i))) {
                        sender.send(to, TAG, loan);
                    }
                }
            }
        }
    }

    /** Receives the first {@code count} messages of the mixed stream, by turns as a loan and into a buffer. */
    public static void receiveMixed(Mailbox receiver, Address from, long count) throws InterruptedException {
        MemorySegment into = buffer(MIB);
        for (long i = 0; i < count; i++) {
            if (i % 2 == 0) {
                assertNext(receiver, from, TAG, i, mixedSize(i));
            } else {
                long length = receiver.receiveInto(from, TAG, into).length();
                assertPayload(into.asSlice(0, length), i, mixedSize(i));
            }
        }
    }

    /** Passes a small and a large message each way. */
    public static void exchange(Mailbox one, Mailbox other) throws InterruptedException {
        for (int size : new int[] {SMALL, MIB}) {
            pass(one, other, size);
            pass(other, one, size);
        }
    }

    /** Passes one message, in native memory at both ends. */
    public static void pass(Mailbox sender, Mailbox receiver, int size) throws InterruptedException {
        MemorySegment into = buffer(size);
        Transfer<Envelope> receive = receiver.receiveIntoAsync(sender.address(), TAG, into);
        sender.send(receiver.address(), TAG, nativePayload(size, size), PATIENCE);
        assertThat(receive.await(PATIENCE)).isEqualTo(new Envelope(sender.address(), TAG, size));
        assertPayload(into, size, size);
    }

    /** Like {@link #pass}, but no thread waits for the send until it has been received. */
    public static void passUnattended(Mailbox sender, Mailbox receiver, int size) throws InterruptedException {
        MemorySegment into = buffer(size);
        Transfer<Envelope> receive = receiver.receiveIntoAsync(sender.address(), TAG, into);
        Transfer<Void> send = sender.sendAsync(receiver.address(), TAG, nativePayload(size, size));
        assertThat(receive.await(PATIENCE)).isEqualTo(new Envelope(sender.address(), TAG, size));
        assertPayload(into, size, size);
        send.await(PATIENCE);
    }

    /** Makes round trips with a mailbox that echoes. */
    public static void ping(Mailbox mailbox, Address echo, int size, int rounds) throws InterruptedException {
        for (int i = 0; i < rounds; i++) {
            mailbox.send(echo, TAG, payload(i, size));
            assertNext(mailbox, echo, TAG, i, size);
        }
    }

    /** Sends {@code count} messages back to where they came from. */
    public static void echo(Mailbox mailbox, long count) throws InterruptedException {
        for (long i = 0; i < count; i++) {
            try (Message message = mailbox.receive(Address.ANY, ANY_TAG)) {
                mailbox.send(message.source(), message.tag(), message);
            }
        }
    }

    /** Starts a send to each of the others, and only then receives from each. */
    public static void allToAll(Mailbox me, List<Address> all, int size) throws InterruptedException {
        List<Address> others =
                all.stream().filter(other -> !other.equals(me.address())).toList();
        MemorySegment mine = nativePayload(me.address().hashCode(), size);
        List<Transfer<Void>> sends =
                others.stream().map(other -> me.sendAsync(other, TAG, mine)).toList();
        for (Address other : others) {
            assertNext(me, other, TAG, other.hashCode(), size);
        }
        for (Transfer<Void> send : sends) {
            send.await(PATIENCE);
        }
    }

    /**
     * Sends payloads 0, 1, 2 and so on to a mailbox that does not read, until a send times out. Asserts that this
     * happens within {@code boundBytes}, and returns how many were sent.
     */
    public static int flood(Mailbox sender, Address to, int size, long boundBytes) throws InterruptedException {
        for (int sent = 0; (long) sent * size <= boundBytes; sent++) {
            try {
                sender.send(to, TAG, payload(sent, size), STALL);
            } catch (ToclTimeoutException full) {
                return sent;
            }
        }
        throw new AssertionError("a mailbox that does not read took more than " + boundBytes + " bytes");
    }

    /** Receives payloads 0 to {@code count - 1}. */
    public static void receiveAll(Mailbox receiver, Address from, int size, int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            assertNext(receiver, from, TAG, i, size);
        }
    }
}
