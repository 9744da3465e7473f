package io.tocl.rpc;

import java.util.Objects;

/**
 * A procedure and its handler. Immutable.
 *
 * @param <A> the argument
 * @param <R> the result, or each reply
 */
record Binding<A, R>(Procedure<A, R> procedure, Manner manner, Body<A> body) {
    /** Where the handler runs, and how it answers. */
    enum Manner {
        IN_PLACE,
        THREADED,
        STREAMED
    }

    /** A handler of any manner. */
    @FunctionalInterface
    interface Body<A> {
        /** Returns the payload of the last frame. */
        Parcel run(A argument, Replies<Parcel> replies) throws Exception;
    }

    static <A, R> Binding<A, R> of(Procedure<A, R> procedure, Manner manner, Handler<A, R> handler) {
        Objects.requireNonNull(handler, "handler");
        return new Binding<>(
                procedure, manner, (argument, _) -> procedure.result().pack(handler.handle(argument)));
    }

    static <A, R> Binding<A, R> streamed(Procedure<A, R> procedure, StreamHandler<A, R> handler) {
        Objects.requireNonNull(handler, "handler");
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
