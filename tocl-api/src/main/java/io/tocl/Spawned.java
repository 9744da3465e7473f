package io.tocl;

/**
 * A thread or process that {@link Mailbox#spawn} started.
 *
 * @param address its mailbox
 * @param end done when its entry point has returned and its messages are delivered. Fails with a {@link
 *     ToclException} that gives the type and message of what it threw, or with {@link PeerLostException} if its
 *     process died. Cancelling this only stops listening
 */
public record Spawned(Address address, Transfer<Void> end) {}
