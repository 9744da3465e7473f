package io.tocl;

/**
 * What is known of a message apart from its payload.
 *
 * @param source the mailbox that sent it
 * @param tag the tag that it was sent with
 * @param length the payload's size in bytes
 */
public record Envelope(Address source, int tag, long length) {}
