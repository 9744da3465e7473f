package io.tocl.rpc;

import io.tocl.ToclException;
import org.jspecify.annotations.Nullable;

/**
 * The replies of a streamed call, in order. One thread uses it at a time, and closes it. The reader closes the
 * loans that it has taken; the others return to their pool.
 *
 * {@snippet :
 * try (ReplyStream<String> keys = client.stream(SCAN, "user/", Duration.ofMinutes(1))) {
 *     for (String key = keys.next(); key != null; key = keys.next()) {
 *         IO.println(key);
 *     }
 * }
 * }
 *
 * @param <R> each reply
 */
public final class ReplyStream<R> implements AutoCloseable {
    private final Codec<R> codec;

    /** Finds another server after a refusal. Null if there is only one. */
    private final @Nullable Choice<R> choice;

    private ClientCall<R> call;
    private @Nullable ToclException failure;
    private boolean complete;

    ReplyStream(ClientCall<R> call, Codec<R> codec, @Nullable Choice<R> choice) {
        this.choice = choice;
        this.call = call;
        this.codec = codec;
    }

    /**
     * Waits for the next reply, and returns null after the last. An interrupt loses no reply.
     *
     * @throws ToclException as {@link RpcClient#call} does, after the replies that came before the failure, and again
     *     on each further call; or if this is closed
     */
    public @Nullable R next() throws InterruptedException {
        if (failure != null) {
            throw failure;
        }
        try {
            Parcel reply = complete ? null : nextReply();
            complete = reply == null;
            return reply == null ? null : codec.unpack(reply);
        } catch (ToclException e) {
            failure = e;
            call.cancel();
            throw e;
        }
    }

    /** Cancels the call, unless it has ended. Never waits. A second call does nothing. */
    @Override
    public void close() {
        if (!complete && failure == null) {
            failure = new ToclException("the stream of " + call + " is closed");
        }
        call.cancel();
    }

    private @Nullable Parcel nextReply() throws InterruptedException {
        while (true) {
            try {
                return call.nextReply();
            } catch (CallRefusedException refusal) {
                if (choice == null) {
                    throw refusal;
                }
                call = choice.startElsewhere(refusal);
            }
        }
    }
}
