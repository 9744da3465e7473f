package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The main class of a measured JVM: joins, meets the other end, and plays its role in a method. */
public final class BenchWorker {
    /** The parameter that holds the name of a {@link Method}. */
    public static final String METHOD = "method";

    /** The parameter that holds the name of a {@link Role}. */
    public static final String ROLE = "role";

    /** The parameter that, if present, makes a JVM play its role again for each turn that it is given. */
    public static final String REPEATS = "repeats";

    /** The parameter that tells a follower which it is, from 1. */
    public static final String FOLLOWER_RANK = "follower-rank";

    /** Reported when a process has come to wait for another. */
    public static final String READY = "ready";

    /** Reported with the {@link #nowMicros} of an event that the parent set off. */
    public static final String MOMENT = "moment";

    private static final String FOLLOWER_NAME = "follower";
    private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(30);

    /** Which ends of a method a JVM runs. */
    public enum Role {
        LEADER,
        FOLLOWER,
        /** Both, as two threads of one process. */
        BOTH,
        /** The leader of a method that has no follower. */
        ALONE
    }

    private BenchWorker() {}

    /** Runs as a child of the bench command. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            while (orders.parameters().containsKey(REPEATS)) {
                Worker.awaitTurn();
                play(orders);
            }
            play(orders);
        });
    }

    /** Reads the clock that all processes of a machine share. */
    public static long nowMicros() {
        return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    }

    /** Returns what the follower of a rank is called. */
    public static String followerName(int rank) {
        return rank == 1 ? FOLLOWER_NAME : FOLLOWER_NAME + "-" + rank;
    }

    static int followerRank(Orders orders) {
        return Integer.parseInt(orders.parameters().getOrDefault(FOLLOWER_RANK, "1"));
    }

    private static void play(Orders orders) throws InterruptedException {
        Workload workload = Method.valueOf(orders.text(METHOD)).workload();
        try (Tocl tocl = orders.join()) {
            switch (Role.valueOf(orders.text(ROLE))) {
                case LEADER -> lead(workload, tocl, orders);
                case FOLLOWER -> {
                    Mailbox me = tocl.enroll(followerName(followerRank(orders)));
                    Report.send(READY);
                    follow(workload, tocl, me, orders);
                }
                case BOTH -> {
                    Mailbox follower = tocl.enroll(FOLLOWER_NAME);
                    Team.run(Thread.ofPlatform().name(FOLLOWER_NAME), team -> {
                        team.start(() -> follow(workload, tocl, follower, orders));
                        lead(workload, tocl, orders);
                    });
                }
                case ALONE -> {
                    Mailbox me = tocl.enroll();
                    workload.lead(new Side(tocl, me, me.address(), orders));
                }
            }
            RailCounters.reportEmulation(tocl.counters());
        }
        Report.send(Figure.DONE);
    }

    private static void lead(Workload workload, Tocl tocl, Orders orders) throws InterruptedException {
        Mailbox me = tocl.enroll();
        workload.lead(new Side(tocl, me, greetFollower(tocl, me, 1), orders));
    }

    /** Sends a follower its first message, and returns its address once it has answered. */
    static Address greetFollower(Tocl tocl, Mailbox me, int rank) throws InterruptedException {
        Address follower = tocl.lookup(followerName(rank), LOOKUP_TIMEOUT);
        me.send(follower, Side.SETUP, new byte[0]);
        me.receive(follower, Side.SETUP).close();
        return follower;
    }

    private static void follow(Workload workload, Tocl tocl, Mailbox me, Orders orders) throws InterruptedException {
        try {
            workload.follow(new Side(tocl, me, greetLeader(me), orders));
        } catch (PeerLostException _) {
            // The leader has left, which is how a follower's work ends. If it left early, it tells the parent why.
        }
    }

    /** Answers the first message of a leader, and returns its address. */
    static Address greetLeader(Mailbox me) throws InterruptedException {
        try (Message hello = me.receive(Address.ANY, Side.SETUP)) {
            me.send(hello.source(), Side.SETUP, new byte[0]);
            return hello.source();
        }
    }
}
