package io.tocl.rpc;

import io.tocl.Loan;
import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.patterns.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** One call to many servers. Each has a thread, so that one that has stopped delays no other's argument or answer. */
final class Gathering {
    private Gathering() {}

    /** Each expected name is in the result, even if no member has it. */
    static <A extends @Nullable Object, R extends @Nullable Object> Answers<R> run(
            List<Roster.Member> members, Set<String> expected, Procedure<A, R> procedure, A value, Duration timeout)
            throws InterruptedException {
        Pauses.throwIfInterrupted();
        if (procedure.argument().lends) {
            throw new ToclException("a loan can go to one server only; use Codec.BYTES to call all");
        }
        Parcel argument = procedure.argument().pack(value);
        long timeoutNs = Deadline.nanos(timeout);
        List<CompletableFuture<R>> calls = new ArrayList<>();
        for (Roster.Member member : members) {
            try {
                ClientCall<R> call = ClientCall.start(member.lines(), procedure, argument, false, timeoutNs);
                calls.add(AsyncCall.start(argument, call::result));
            } catch (ToclException e) {
                calls.add(CompletableFuture.failedFuture(e));
            }
        }
        Map<String, R> results = new HashMap<>();
        Map<String, ToclException> missing = new HashMap<>();
        for (int i = 0; i < calls.size(); i++) {
            String name = members.get(i).entry().name();
            try {
                results.put(name, calls.get(i).get());
            } catch (ExecutionException e) {
                missing.put(name, e.getCause() instanceof ToclException own ? own : new ToclException(e.toString(), e));
            } catch (InterruptedException e) {
                calls.forEach(Gathering::abandon);
                throw e;
            }
        }
        for (String name : expected) {
            if (!results.containsKey(name) && !missing.containsKey(name)) {
                missing.put(
                        name, new PeerLostException("server '" + Frames.oneLine(name) + "' has left, or never came"));
            }
        }
        missing.keySet().removeAll(results.keySet()); // a server and its successor can be listed together for a moment
        return new Answers<>(results, missing);
    }

    private static void abandon(CompletableFuture<?> call) {
        call.cancel(true);
        if (!call.isCompletedExceptionally() && call.resultNow() instanceof Loan unwanted) {
            unwanted.close();
        }
    }
}
