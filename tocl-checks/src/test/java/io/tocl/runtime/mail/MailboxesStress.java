package io.tocl.runtime.mail;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.tocl.Address;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

@JCStressTest
@State
@Outcome(
        id = "true, true",
        expect = ACCEPTABLE,
        desc = "Each address leads to its own mailbox or, once closed, to none")
@Outcome(expect = FORBIDDEN, desc = "An open mailbox was missed, or a closed one's address leads to its successor")
public class MailboxesStress {
    private static final int FIRST_CAPACITY = 16;

    private final Mailboxes mailboxes = new Mailboxes(new Address(1, 1, 0), new Shard[1], _ -> {});
    private final ThreadMailbox staying = mailboxes.add();
    private final ThreadMailbox leaving = mailboxes.add();

    public MailboxesStress() {
        while (mailboxes.size() < FIRST_CAPACITY) {
            mailboxes.add();
        }
    }

    @Actor
    public void reuseASlotAndGrow() {
        mailboxes.remove(leaving);
        mailboxes.add();
        mailboxes.add();
    }

    @Actor
    public void find(ZZ_Result result) {
        result.r1 = staying.equals(mailboxes.find(staying.address().thread()));
        ThreadMailbox found = mailboxes.find(leaving.address().thread());
        result.r2 = found == null || found.equals(leaving);
    }
}
