package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Numbered names, and the mailboxes that were enrolled under them. For one thread. */
final class Roll {
    /** Chooses them all. */
    static final Query QUERY = Query.mailboxes().where("role", "shard");

    private static final String PREFIX = "shard-";
    private static final int NAMES_PER_SIGN_OF_LIFE = 5000;

    private final String[] names;
    private final Address[] addresses;

    Roll(int count) {
        names = IntStream.range(0, count).mapToObj(number -> PREFIX + number).toArray(String[]::new);
        addresses = new Address[count];
    }

    /** Enrolls a mailbox under each name, from so many virtual threads at once. */
    void enroll(Tocl owner, int writers) throws InterruptedException {
        AtomicInteger next = new AtomicInteger();
        Team.run(Thread.ofVirtual(), team -> {
            for (int writer = 0; writer < Math.min(writers, names.length); writer++) {
                team.start(() -> {
                    for (int i = next.getAndIncrement(); i < names.length; i = next.getAndIncrement()) {
                        enrollOne(owner, i);
                    }
                });
            }
            team.join();
        });
    }

    /** Looks a name up, and checks the answer. */
    void lookUp(Tocl asker, int number) throws InterruptedException {
        check(number, asker.lookup(names[number], Duration.ZERO));
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Checks the answer to the {@link #QUERY}. */
    void check(List<Entry> found) {
        if (found.size() != names.length) {
            throw new Failure("a query found " + found.size() + " of " + names.length + " names");
        }
        found.forEach(entry -> check(Integer.parseInt(entry.name().substring(PREFIX.length())), entry.address()));
    }

    private void enrollOne(Tocl owner, int number) throws InterruptedException {
        addresses[number] = owner.enroll(names[number], Map.of("role", "shard")).address();
        if (number % NAMES_PER_SIGN_OF_LIFE == 0) {
            Report.send(Figure.ALIVE);
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    private void check(int number, Address found) {
        if (!found.equals(addresses[number])) {
            throw new Failure("the directory gave " + found + " for " + names[number] + ", not " + addresses[number]);
        }
    }
}
