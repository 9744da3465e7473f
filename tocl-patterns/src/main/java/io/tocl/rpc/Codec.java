package io.tocl.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.ToclException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How values of a type travel. Immutable, and any thread may call. Only {@link #VOID} takes null.
 *
 * <p>An argument that cannot be encoded fails the call at once, and one that the server cannot decode gives a {@link
 * CallRefusedException}. A result that cannot be encoded gives a {@link RemoteFailureException}, and one that cannot be
 * decoded a {@link ToclException}; the call has run then.
 *
 * @param <T> the type
 */
public final class Codec<T extends @Nullable Object> {
    /** The bytes themselves. An array is copied as it is sent, so it may be changed afterwards. */
    public static final Codec<byte[]> BYTES = of(byte[]::clone, bytes -> bytes);

    /** Text as UTF-8. As with {@link String#getBytes}, half of a surrogate pair becomes {@code ?}. */
    public static final Codec<String> STRING = of(text -> text.getBytes(UTF_8), bytes -> new String(bytes, UTF_8));

    /** No argument, or no result: the value is null. */
    public static final Codec<@Nullable Void> VOID =
            new Codec<@Nullable Void>(_ -> new byte[0], _ -> null, false, true);

    /**
     * Library memory, which travels within a host without a copy. A loan that is an argument or a result is given
     * away. A handler's argument is closed when its call ends, unless it was sent on or returned; a caller closes the
     * result.
     */
    public static final Codec<Loan> LOAN = new Codec<>(
            _ -> {
                throw noBytes();
            },
            _ -> {
                throw noBytes();
            },
            true,
            false);

    /** Whether its values are loans, which travel as they are. */
    final boolean lends;

    /** Whether its one value is null. */
    final boolean takesNull;

    private final Conversion<T, byte[]> encoder;
    private final Conversion<byte[], T> decoder;

    /**
     * One direction of a codec. Many threads call it at once.
     *
     * @param <F> what it takes
     * @param <V> what it gives
     */
    @FunctionalInterface
    public interface Conversion<F extends @Nullable Object, V extends @Nullable Object> {
        /** Converts. What it throws becomes the cause of a {@link ToclException}. */
        V apply(F from) throws Exception;
    }

    private Codec(Conversion<T, byte[]> encoder, Conversion<byte[], T> decoder, boolean lends, boolean takesNull) {
        this.encoder = Objects.requireNonNull(encoder, "encoder");
        this.decoder = Objects.requireNonNull(decoder, "decoder");
        this.lends = lends;
        this.takesNull = takesNull;
    }

    /**
     * Plugs in another format, as in {@code Codec.of(Query::toByteArray, Query::parseFrom)} for Protobuf.
     *
     * @param encoder gives its array away, and must not change it later
     * @param decoder may keep the array, and never returns null
     */
    public static <T> Codec<T> of(Conversion<T, byte[]> encoder, Conversion<byte[], T> decoder) {
        return new Codec<>(encoder, decoder, false, false);
    }

    /**
     * Returns a codec for a record. Its components may be primitives and their boxes, strings, enums, {@link Address}es
     * and records, and arrays, {@code List}s, {@code Set}s and {@code Map}s of those; any may be null. Both ends need
     * components of the same names and types, and a value of another shape is refused. A record in a named module must
     * be in a package that is open to {@code io.tocl.patterns}.
     *
     * @throws ToclException if a component has another type, or the record is not accessible
     */
    public static <T extends Record> Codec<T> ofRecord(Class<T> type) {
        RecordFormat<T> format = new RecordFormat<>(type);
        return of(format::encode, format::decode);
    }

    /**
     * Returns a value's bytes, which are the caller's.
     *
     * @throws ToclException if it is null or cannot be encoded, and always for {@link #LOAN}
     */
    public byte[] encode(T value) {
        try {
            return Objects.requireNonNull(encoder.apply(check(value)), "the encoder returned null");
        } catch (Exception e) {
            throw failure("encode", e);
        }
    }

    /**
     * Returns the value of these bytes, which it may keep.
     *
     * @throws ToclException if they are no such value, and always for {@link #LOAN}
     */
    public T decode(byte[] bytes) {
        try {
            T value = decoder.apply(bytes);
            if (value == null && !takesNull) {
                throw new ToclException("a codec's decoder returned null; it must return a value, or throw");
            }
            return value;
        } catch (Exception e) {
            throw failure("decode", e);
        }
    }

    /** Returns what travels for a value. */
    Parcel pack(T value) {
        return lends ? Parcel.of((Loan) check(value)) : Parcel.of(encode(value));
    }

    @SuppressWarnings("unchecked") // only LOAN lends
    T unpack(Parcel parcel) {
        return lends ? (T) parcel.loan() : decode(parcel.bytes());
    }

    private T check(T value) {
        if (value == null && !takesNull) {
            throw new ToclException("null cannot be sent; use Codec.VOID, or a record with a component that is null");
        }
        return value;
    }

    private static ToclException failure(String verb, Exception cause) {
        return cause instanceof ToclException own
                ? own
                : new ToclException("cannot " + verb + " a value: " + Frames.oneLine(cause.toString()), cause);
    }

    private static ToclException noBytes() {
        return new ToclException("a loan travels as it is, and is neither encoded nor decoded");
    }
}
