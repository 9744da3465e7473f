package io.tocl.rpc;

import io.tocl.ToclException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A procedure and its handler. Immutable.
 *
 * @param <A> the argument
 * @param <R> the result, or each reply
 */
record Binding<A extends @Nullable Object, R extends @Nullable Object>(
        Procedure<A, R> procedure, Manner manner, Body<A> body) {
    /** Where the handler runs, and how it answers. */
    enum Manner {
        IN_PLACE,
        THREADED,
        STREAMED
    }

    /** A handler of any manner. */
    @FunctionalInterface
    interface Body<A extends @Nullable Object> {
        /** Returns the payload of the last frame. */
        Parcel run(A argument, Replies<Parcel> replies) throws Exception;
    }

    static <A extends @Nullable Object, R extends @Nullable Object> Binding<A, R> of(
            Procedure<A, R> procedure, Manner manner, Handler<A, R> handler) {
        Objects.requireNonNull(handler, "handler");
        return new Binding<>(
                procedure, manner, (argument, _) -> procedure.result().pack(handler.handle(argument)));
    }

    static <A extends @Nullable Object, R> Binding<A, R> streamed(
            Procedure<A, R> procedure, StreamHandler<A, R> handler) {
        Objects.requireNonNull(handler, "handler");
        if (procedure.result().takesNull) {
            throw new ToclException(procedure + " cannot stream replies of Codec.VOID, since null ends a stream");
        }
        return new Binding<>(procedure, Manner.STREAMED, (argument, replies) -> {
            handler.handle(argument, reply -> replies.send(procedure.result().pack(reply)));
            return Parcel.EMPTY;
        });
    }

    int form() {
        return procedure.form(manner == Manner.STREAMED);
    }

    /** Decodes the argument and runs the handler. Whatever they throw is in the outcome. */
    Outcome run(Parcel argument, Replies<Parcel> replies) {
        A value;
        try {
            value = procedure.argument().unpack(argument);
        } catch (RuntimeException | Error e) {
            return Outcome.refused("its argument is not what the server expects: " + e.getMessage());
        }
        try {
            return new Outcome(Frames.RESULT, body.run(value, replies));
        } catch (Exception | Error thrown) {
            return Outcome.failed(thrown);
        }
    }
}
