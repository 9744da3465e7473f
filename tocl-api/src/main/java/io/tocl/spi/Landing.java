package io.tocl.spi;

/**
 * Told by one call how an offer has ended. The rules of {@link LinkListener} apply. From then on, the link never
 * touches the memory that was pulled into.
 */
public interface Landing {
    /** All the data is in place. */
    void landed();

    /** It will never come: the sender took it back. That can happen before a pull or after one. */
    void withdrawn();

    /** It will never come, since the link has ended. */
    default void lost() {
        withdrawn();
    }

    /** The arena that was pulled into was closed. The send is {@linkplain Outgoing#refused refused}. */
    void spoiled();
}
