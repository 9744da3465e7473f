package io.tocl.rpc;

import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.patterns.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Calls any one, or all, of the servers that match a query, and follows them as they come and go. Threads may share
 * one.
 *
 * <p>It owns a watch, and a client of each server that it has called; close it before its {@link Tocl}. Calls fail as
 * those of an {@link RpcClient} do, but the loss of a server leaves it usable.
 *
 * {@snippet :
 * try (RpcService shards = RpcService.open(tocl, Query.mailboxes().where("role", "shard"))) {
 *     Answers<Hits> hits = shards.callAll(SEARCH, "push pull", Duration.ofMillis(200));
 * }
 * }
 */
public final class RpcService implements AutoCloseable {
    private final Roster roster;

    private RpcService(Roster roster) {
        this.roster = roster;
    }

    /**
     * Starts to follow the servers. There need not be any yet. The caller closes the service.
     *
     * @param query must choose only mailboxes of {@link RpcServer}s
     * @throws ToclException if the query is for hosts or processes
     */
    public static RpcService open(Tocl tocl, Query query) throws InterruptedException {
        if (query.kind() != Entry.Kind.MAILBOX) {
            throw new ToclException("a service is made of mailboxes; begin its query with Query.mailboxes()");
        }
        return new RpcService(Roster.open(tocl, query));
    }

    /** Returns the servers that match now, sorted by name. */
    public List<Entry> servers() {
        return roster.members().stream().map(Roster.Member::entry).toList();
    }

    /**
     * Waits until at least {@code count} servers match, and returns them sorted by name.
     *
     * @throws ToclTimeoutException if there are fewer at the end of the time
     */
    public List<Entry> awaitServers(int count, Duration timeout) throws InterruptedException {
        Deadline deadline = Deadline.in(timeout);
        List<Roster.Member> members = roster.members();
        for (; members.size() < count; members = roster.members()) {
            if (!roster.awaitChange(members, deadline)) {
                throw new ToclTimeoutException("only " + members.size() + " of " + count + " servers match "
                        + roster.query + " after " + Deadline.text(deadline.timeoutNs()));
            }
        }
        return members.stream().map(Roster.Member::entry).toList();
    }

    /**
     * Like {@link RpcClient#call}, on the server that seems least busy. Waits for one if there is none. A call goes on
     * to another server only if it is certain not to have run, and is refused if all refuse it.
     */
    public <A extends @Nullable Object, R extends @Nullable Object> R call(
            Procedure<A, R> procedure, A argument, Duration timeout) throws InterruptedException {
        Pauses.throwIfInterrupted();
        return new Choice<>(roster, procedure, procedure.argument().pack(argument), false, Deadline.in(timeout))
                .result();
    }

    /** Like {@link RpcClient#callAsync}, on the server that {@link #call} would choose. */
    public <A extends @Nullable Object, R extends @Nullable Object> CompletableFuture<R> callAsync(
            Procedure<A, R> procedure, A argument, Duration timeout) {
        Parcel parcel = procedure.argument().pack(argument);
        return AsyncCall.start(parcel, new Choice<>(roster, procedure, parcel, false, Deadline.in(timeout))::result);
    }

    /** Like {@link RpcClient#stream}, on the server that {@link #call} would choose. */
    public <A extends @Nullable Object, R> ReplyStream<R> stream(
            Procedure<A, R> procedure, A argument, Duration timeout) throws InterruptedException {
        Parcel parcel = procedure.argument().pack(argument);
        Choice<R> choice = new Choice<>(roster, procedure, parcel, true, Deadline.in(timeout));
        return new ReplyStream<>(choice.start(), procedure.result(), choice);
    }

    /**
     * Calls all servers that match now, at once, and waits until each has answered or failed, or the time has run out.
     * Calls that are still open then, or at an interrupt, are cancelled. A server that left earlier is not in the
     * result.
     *
     * @throws ToclException if the argument is a loan or cannot be encoded, or this service is closed
     */
    public <A extends @Nullable Object, R extends @Nullable Object> Answers<R> callAll(
            Procedure<A, R> procedure, A argument, Duration timeout) throws InterruptedException {
        return Gathering.run(roster.members(), Set.of(), procedure, argument, timeout);
    }

    /**
     * Like {@link #callAll(Procedure, Object, Duration)}, for the servers of these names alone. A name that no matching
     * server has now is among the missing.
     */
    public <A extends @Nullable Object, R extends @Nullable Object> Answers<R> callAll(
            Set<String> names, Procedure<A, R> procedure, A argument, Duration timeout) throws InterruptedException {
        List<Roster.Member> named = roster.members().stream()
                .filter(member -> names.contains(member.entry().name()))
                .toList();
        return Gathering.run(named, names, procedure, argument, timeout);
    }

    /** Stops following, and closes as an {@link RpcClient} does. A second call does nothing. */
    @Override
    public void close() {
        roster.close();
    }

    @Override
    public String toString() {
        return "service of " + roster.query;
    }
}
