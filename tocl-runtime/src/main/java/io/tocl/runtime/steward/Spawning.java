package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Spawned;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.runtime.mail.Notice;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.spi.OneLine;
import java.time.Duration;
import java.util.List;

/**
 * The parent's side of one spawn. The child runs only when told to, after the parent has its address: so a spawn that
 * times out or is interrupted has started nothing.
 */
final class Spawning {
    private static final long MIN_PAUSE_NS = 2_000_000;
    private static final long MAX_PAUSE_NS = 100_000_000;

    private final Office office;
    private final String entryPoint;
    private final Address steward;
    private final Mailbox line;
    private final String what;

    private Spawning(Office office, Address process, String entryPoint) {
        this.office = office;
        this.entryPoint = entryPoint;
        steward = Office.stewardOf(process);
        what = OneLine.quote(entryPoint) + " in process " + Long.toHexString(process.process());
        line = office.enrollInternal();
    }

    static Spawned spawn(
            Office office, Address parent, Address process, String entryPoint, byte[] argument, Duration timeout)
            throws InterruptedException {
        Offers.checkName(entryPoint);
        if (process.process() == 0) {
            throw new ToclException("cannot spawn in " + process + "; give the address of a process or a mailbox");
        }
        if (argument.length > Letter.MAX_BODY_BYTES) {
            throw new ToclException("the argument of a spawn has " + argument.length + " bytes; give at most "
                    + Letter.MAX_BODY_BYTES + ", and send the child the rest");
        }
        byte[] request = new Letter(List.of(entryPoint, parent.toString()), argument).toBytes();
        Spawning spawning = new Spawning(office, process, entryPoint);
        try {
            return spawning.start(spawning.ask(request, Deadline.in(Deadline.nanos(timeout))));
        } catch (RuntimeException | InterruptedException e) {
            spawning.line.close();
            throw e;
        }
    }

    /** Asks again and again until the offer is there, so that the other side keeps nothing for those who wait. */
    private Address ask(byte[] request, Deadline deadline) throws InterruptedException {
        String hindrance = "the process does not answer, or is slow to start it";
        for (long pauseNs = MIN_PAUSE_NS; ; pauseNs = Math.min(2 * pauseNs, MAX_PAUSE_NS)) {
            Call.Answer answer = Call.make(office, line, steward, Letter.SPAWN, request, deadline);
            if (answer != null && answer.tag() == Letter.READY) {
                return answer.letter().address(0);
            }
            if (answer != null && answer.tag() != Letter.NOT_OFFERED) {
                throw new ToclException(
                        "cannot spawn " + what + ": " + answer.letter().text(0));
            }
            if (answer != null) {
                List<String> offered =
                        answer.letter().texts.stream().map(OneLine::quote).toList();
                hindrance = "it offers " + (offered.isEmpty() ? "nothing" : "only " + String.join(", ", offered));
                Thread.sleep(Duration.ofNanos(Math.min(pauseNs, deadline.leftNs())));
            }
            if (deadline.leftNs() == 0) {
                throw new ToclTimeoutException(
                        "cannot spawn " + what + " within " + Deadline.text(deadline.timeoutNs()) + ": " + hindrance);
            }
        }
    }

    private Spawned start(Address child) throws InterruptedException {
        Address herald = Office.stewardOf(child);
        var ended = line.probeAsync(herald, Letter.END).toCompletableFuture();
        line.send(child, Letter.GO, new byte[0]);
        Notice end = office.newNotice(line::close);
        var _ = ended.whenComplete((_, _) -> finish(herald, child, end));
        return new Spawned(child, end);
    }

    /** The receive does not wait: either the letter is here, or it throws why none will come. */
    private void finish(Address herald, Address child, Notice end) {
        ToclException failure;
        try (line;
                Message message = line.receive(herald, Letter.END)) {
            Letter letter = Letter.read(message.toByteArray());
            failure = letter.texts.isEmpty()
                    ? null
                    : new ToclException(
                            "the spawned " + OneLine.quote(entryPoint) + " at " + child + " failed: "
                                    + OneLine.escape(letter.text(0)),
                            new RemoteTrace(letter.text(1)));
        } catch (ToclException e) {
            failure = e;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            failure = new ToclException("the wait for the end of " + child + " was interrupted", e);
        }
        end.give(failure);
    }

    /** Shows the child's stack as the cause, without loading any class that it names. */
    private static final class RemoteTrace extends Exception {
        private static final long serialVersionUID = 1;

        RemoteTrace(String trace) {
            super(trace, null, false, false);
        }
    }
}
