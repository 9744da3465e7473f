package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Mailbox;
import io.tocl.ToclException;
import io.tocl.Transfer;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The notice that a mailbox or a process has ended. */
class WhenGoneTest extends OnEveryRoute {
    @Test
    void itComesAfterAllThatTheMailboxDelivered() throws Exception {
        Transfer<Void> gone = there.whenGone(from);
        deliver(TAG, 1, SMALL);
        assertThat(gone.isDone()).isFalse();

        sender.sendAsync(to, TAG, nativePayload(2, LARGE));
        sender.send(to, TAG + 1, payload(3, SMALL));
        cluster.run(sender::close);
        gone.await(PATIENCE);

        assertThat(receiver.probe(from, TAG + 1)).isNotNull();
        assertNext(receiver, from, TAG, 1, SMALL);
        assertNext(receiver, from, TAG, 2, LARGE);
    }

    @Test
    void itComesForWhatIsGoneAlreadyOrNeverWas() throws Exception {
        receiver.close();
        for (Address address :
                new Address[] {to, new Address(to.host(), to.process(), 77), new Address(to.host(), to.process() + 1, 0)
                }) {
            assertThat(here.whenGone(address).await(PATIENCE)).isNull();
        }
    }

    @Test
    void aCancelTouchesNoOtherNotice() throws Exception {
        Transfer<Void> first = here.whenGone(to);
        assertThat(first.cancel()).isTrue();
        Transfer<Void> second = here.whenGone(to);
        Transfer<Void> third = here.whenGone(to);
        assertThat(third.cancel()).isTrue();
        receiver.close();

        second.await(PATIENCE);
        assertThat(second.cancel()).isFalse();
        assertThatThrownBy(first::await).hasMessageContaining("cancelled");
    }

    @Test
    void everyOneOfManyComesOnceThoughTheyCloseMeanwhile() throws Exception {
        int count = 2000;
        CompletionQueue<Integer> ended = here.newCompletionQueue(count);
        Mailbox[] mailboxes = new Mailbox[count];
        for (int i = 0; i < count; i++) {
            mailboxes[i] = there.enroll();
        }
        cluster.run(() -> {
            for (Mailbox mailbox : mailboxes) {
                mailbox.close();
            }
        });
        for (int i = 0; i < count; i++) {
            ended.add(here.whenGone(mailboxes[i].address()), i);
        }
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < count; i++) {
            seen.add(ended.poll(PATIENCE));
        }
        assertThat(seen).hasSize(count).doesNotContainNull();
    }

    @Test
    void theWatchersOwnCloseIsNoNewsOfTheOther() {
        Transfer<Void> gone = here.whenGone(there.address());
        here.close();
        assertThatThrownBy(gone::await).isInstanceOf(ToclException.class).hasMessageContaining("closed");
    }

    @Test
    void aHostOrAnyIsRefused() {
        assertThatThrownBy(() -> here.whenGone(Address.ANY)).hasMessageContaining("name a mailbox or a process");
        assertThatThrownBy(() -> here.whenGone(new Address(to.host(), 0, 0))).isInstanceOf(ToclException.class);
    }
}
