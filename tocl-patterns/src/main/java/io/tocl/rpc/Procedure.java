package io.tocl.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a client and a server agree on: a name, and how the argument and the result become bytes. Immutable, so
 * keep it in a constant. Only a hash of the name travels with a call; the two ends must use codecs that fit each other.
 *
 * @param <A> the argument
 * @param <R> the result, or each reply of a stream
 */
public final class Procedure<A extends @Nullable Object, R extends @Nullable Object> {
    private static final long FNV_BASIS = 0xcbf2_9ce4_8422_2325L;
    private static final long FNV_PRIME = 0x100_0000_01b3L;

    /** What travels in place of the name. */
    final long id;

    private final String name;
    private final Codec<A> argument;
    private final Codec<R> result;

    /**
     * Makes one. Procedures of the same name are the same to a server.
     *
     * @throws ToclException if the name is blank or holds a control character
     */
    public Procedure(String name, Codec<A> argument, Codec<R> result) {
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw new ToclException("a procedure needs a name that is not blank and has no control characters");
        }
        this.name = name;
        this.argument = Objects.requireNonNull(argument, "argument");
        this.result = Objects.requireNonNull(result, "result");
        long hash = FNV_BASIS;
        for (byte next : name.getBytes(UTF_8)) {
            hash = (hash ^ (next & 0xFF)) * FNV_PRIME;
        }
        id = hash;
    }

    /** Returns its name. */
    public String name() {
        return name;
    }

    /** Returns the codec of its argument. */
    public Codec<A> argument() {
        return argument;
    }

    /** Returns the codec of its result. */
    public Codec<R> result() {
        return result;
    }

    /** Returns the flags on which both ends must agree. */
    int form(boolean streamed) {
        return (streamed ? Frames.STREAMED : 0)
                | (argument.lends ? Frames.LOAN_ARGUMENT : 0)
                | (result.lends ? Frames.LOAN_RESULT : 0);
    }

    @Override
    public String toString() {
        return "'" + name + "'";
    }
}
