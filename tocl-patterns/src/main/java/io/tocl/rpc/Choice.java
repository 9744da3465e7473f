package io.tocl.rpc;

import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.patterns.Deadline;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds a server of a roster for one call, and another for as long as the call is certain not to have run. One thread
 * uses it at a time.
 *
 * @param <R> the result, or each reply
 */
final class Choice<R extends @Nullable Object> {
    /** A choice compares this many servers at most, so that its cost does not grow with the service. */
    private static final int MAX_COMPARED = 8;

    private final Roster roster;
    private final Procedure<?, R> procedure;
    private final Parcel argument;
    private final boolean streamed;
    private final Deadline deadline;
    private final Set<Roster.Member> tried = new HashSet<>();
    private Roster.@Nullable Member chosen;

    Choice(Roster roster, Procedure<?, R> procedure, Parcel argument, boolean streamed, Deadline deadline) {
        this.roster = roster;
        this.procedure = procedure;
        this.argument = argument;
        this.streamed = streamed;
        this.deadline = deadline;
    }

    /** Makes the call and waits for its result. */
    R result() throws InterruptedException {
        ClientCall<R> call = start();
        while (true) {
            try {
                return call.result();
            } catch (CallRefusedException refusal) {
                call = startElsewhere(refusal);
            } finally {
                onAnswer();
            }
        }
    }

    /** Starts the call, and waits for a server if there is none. */
    ClientCall<R> start() throws InterruptedException {
        while (true) {
            List<Roster.Member> members = roster.members();
            ClientCall<R> call = tryStart(members);
            if (call != null) {
                return call;
            }
            if (!roster.awaitChange(members, deadline)) {
                throw new ToclTimeoutException("no living server matched " + roster.query + " within "
                        + Deadline.text(deadline.timeoutNs()) + ", so " + procedure + " was not called");
            }
        }
    }

    /** Starts the call on a server that has not had it, or throws the refusal if there is none. Never waits. */
    ClientCall<R> startElsewhere(CallRefusedException refusal) {
        onAnswer();
        if (chosen != null) {
            tried.add(chosen);
        }
        ClientCall<R> call = tryStart(roster.members());
        if (call == null) {
            throw refusal;
        }
        return call;
    }

    private void onAnswer() {
        if (chosen != null) {
            chosen.onAnswer();
        }
    }

    private @Nullable ClientCall<R> tryStart(List<Roster.Member> members) {
        for (Roster.Member member = leastBusy(members); member != null; member = leastBusy(members)) {
            try {
                chosen = member;
                return ClientCall.start(member.lines(), procedure, argument, streamed, deadline.leftNs());
            } catch (ToclException e) {
                if (!(e instanceof PeerLostException) && member.isUsable()) {
                    throw e;
                }
                tried.add(member);
            }
        }
        return null;
    }

    /** Starts at a random one, which spreads the calls among equals. */
    private Roster.@Nullable Member leastBusy(List<Roster.Member> members) {
        int size = members.size();
        int first = size == 0 ? 0 : ThreadLocalRandom.current().nextInt(size);
        long nowNs = System.nanoTime();
        Roster.Member best = null;
        int bestLoad = Integer.MAX_VALUE;
        for (int i = 0, compared = 0; i < size && compared < MAX_COMPARED && bestLoad > 0; i++) {
            Roster.Member member = members.get((first + i) % size);
            if (member.isUsable() && !tried.contains(member)) {
                compared++;
                int load = member.load(nowNs);
                if (load < bestLoad) {
                    best = member;
                    bestLoad = load;
                }
            }
        }
        return best;
    }
}
