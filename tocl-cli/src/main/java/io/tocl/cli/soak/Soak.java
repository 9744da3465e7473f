package io.tocl.cli.soak;

import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import io.tocl.cli.soak.Ledger.Account;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** One run: it leads the members through their stages, does them harm, and closes the accounts. */
final class Soak {
    /** The first member of each host is never killed, so that a leak has time to show. */
    private static final int SURVIVORS = 2;

    private static final int STAGES = 6;
    private static final int MOST_HARM_MS = 1500;

    /** A heap of one size that is resident from the start leaves all growth of resident memory to native memory. */
    private static final List<String> HEAP = List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");

    private final Plan plan;
    private final Grounds grounds;
    private final Crew crew;
    private final SplittableRandom random;
    private final List<Running> members = new ArrayList<>();
    private final Set<Long> killed = new HashSet<>();
    private final List<SoakResult.Sample> samples = new ArrayList<>();
    private int harms;
    private int pauses;
    private int cuts;

    record Plan(Duration time, int processes, int talkers, long seed, Map<String, String> settings) {}

    private record Running(Child child, long process, long pid) {}

    Soak(Plan plan, Grounds grounds, Crew crew) {
        this.plan = plan;
        this.grounds = grounds;
        this.crew = crew;
        random = new SplittableRandom(plan.seed());
    }

    SoakResult run() throws InterruptedException {
        for (int number = 0; number < plan.processes(); number++) {
            members.add(start(number, 1));
        }
        for (int stage = 1; stage <= STAGES; stage++) {
            System.err.println("[" + stage + "/" + STAGES + "] talking");
            giveTurns();
            long endNs = System.nanoTime() + plan.time().toNanos() / STAGES;
            do {
                harm(stage);
            } while (System.nanoTime() - endNs < 0);
            rest(stage);
        }
        giveTurns();
        for (Running member : members) {
            member.child().finish(Member.PATIENCE);
        }
        return new SoakResult(plan.seed(), killed.size(), pauses, cuts, closeAccounts(), samples);
    }

    private Running start(int number, int stage) throws InterruptedException {
        Map<String, String> parameters = Map.of(
                Member.NUMBER, Integer.toString(number),
                Member.PROCESSES, Integer.toString(plan.processes()),
                Member.TALKERS, Integer.toString(plan.talkers()),
                Member.STAGES, Integer.toString(STAGES - stage + 1),
                Member.SEED, Long.toString(random.nextLong()));
        Child child = crew.startMember("process " + number, Member.class, parameters, plan.settings(), program -> {
            program.command().addAll(1, HEAP); // before the user's options, which win
            return grounds.place(host(number), program);
        });
        Report joined = child.expect(Member.JOINED, Member.PATIENCE);
        return new Running(child, joined.whole(0), joined.whole(1));
    }

    /** Does the next kind of harm at a random moment and place, and mends it. */
    private void harm(int stage) throws InterruptedException {
        linger();
        switch (harms++ % (grounds.canCut() ? 3 : 2)) {
            case 0 -> kill(random.nextInt(SURVIVORS, plan.processes()), stage);
            case 1 -> pause(members.get(random.nextInt(plan.processes())).pid());
            default -> cut();
        }
    }

    private void kill(int number, int stage) throws InterruptedException {
        Running victim = members.get(number);
        killed.add(victim.process());
        victim.child().kill();
        victim.child().finish(Member.PATIENCE);
        members.set(number, start(number, stage));
        members.get(number).child().giveTurn();
    }

    private void pause(long pid) throws InterruptedException {
        pauses++;
        signal("STOP", pid);
        try {
            linger();
        } finally {
            signal("CONT", pid);
        }
    }

    /** Breaks from one link to all of them. */
    private void cut() throws InterruptedException {
        cuts++;
        int links = Grounds.RAILS.size();
        int chosen = random.nextInt(1, 1 << links);
        int host = random.nextInt(1, 3);
        Action harm = List.of(Action.CUT, Action.MUTE, Action.DOWN).get(random.nextInt(3));
        for (Action action : List.of(harm, Action.RESTORE)) {
            for (int link = 0; link < links; link++) {
                if ((chosen >> link & 1) != 0) {
                    grounds.apply(action, link + 1, host);
                }
            }
            linger();
        }
    }

    /** Lets all talks end, and takes stock. */
    private void rest(int stage) throws InterruptedException {
        giveTurns();
        for (Running member : members) {
            member.child().expect(Member.QUIET, Member.PATIENCE);
        }
        giveTurns();
        for (int number = 0; number < members.size(); number++) {
            Child child = members.get(number).child();
            for (String lost : child.expect(Member.LOSSES, Member.PATIENCE).fields()) {
                if (!killed.contains(Long.parseLong(lost))) {
                    throw new Failure("process " + number + " took a living process for lost");
                }
            }
            Holdings holdings = Holdings.from(child.expect(Holdings.REPORT, Member.PATIENCE));
            if (number < SURVIVORS) {
                samples.add(new SoakResult.Sample(Network.hostName(host(number)), stage, holdings));
            }
        }
    }

    private SoakResult.Messages closeAccounts() throws InterruptedException {
        Map<Account, Long> totals = new EnumMap<>(Account.class);
        long orphaned = 0;
        for (long process : killed) {
            orphaned += addAccounts(process, totals);
        }
        long missing = 0;
        for (Running member : members) {
            missing += addAccounts(member.process(), totals);
        }
        return SoakResult.Messages.of(totals, orphaned, missing);
    }

    /** Returns how many of the process's messages were still open. */
    private long addAccounts(long process, Map<Account, Long> totals) throws InterruptedException {
        try (Ledger ledger = new Ledger(crew.folder(), process, plan.talkers())) {
            for (Account account : Account.values()) {
                totals.merge(account, ledger.get(account), Long::sum);
            }
            return ledger.get(Account.SENT) - ledger.get(Account.ANSWERED) - ledger.get(Account.ABANDONED);
        }
    }

    private void giveTurns() {
        members.forEach(member -> member.child().giveTurn());
    }

    private void linger() throws InterruptedException {
        Thread.sleep(random.nextInt(MOST_HARM_MS));
    }

    private static int host(int number) {
        return number % 2 + 1;
    }

    private static void signal(String name, long pid) {
        try {
            // A failure here means that the process has ended, and its next report will say why.
            var _ = new ProcessBuilder("sh", "-c", "kill -s " + name + " " + pid)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            throw new Failure("cannot pause a process: " + e.getMessage(), e);
        }
    }
}
