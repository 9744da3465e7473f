package io.tocl.shm;

/**
 * The kinds of record. From {@link #PULL} to {@link #WITHDRAWN} and in {@link #PUSH}, the source field holds the ticket
 * that the sender gave to the offer. The words in brackets are the payload.
 */
final class Kind {
    /** A whole message. */
    static final int MESSAGE = 2;
    /** A message in a pool: [pool's process, region, buffer, length]. */
    static final int LOAN = 3;
    /** An envelope: [ticket, length, whether confirmed]. */
    static final int OFFER = 4;

    /** To the sender: send the data. The tag holds the flags below. */
    static final int PULL = 5;
    /** To the sender: the zero buffer was read. */
    static final int READ = 6;
    /** To the sender: it has landed. */
    static final int LANDED = 7;
    /** To the sender: it is refused. */
    static final int REFUSED = 8;

    /** To the receiver: the next bytes lie in the stage, at the target field; the tag is their number. */
    static final int CHUNK = 9;
    /** To the receiver: the next bytes are the payload. */
    static final int INLINE_CHUNK = 10;
    /** To the receiver: read it from my memory: [address, length, address, length, ...]. */
    static final int ZERO_BUFFER = 11;
    /** To the receiver: my memory stayed valid while you read it. */
    static final int VALID = 12;
    /** To the receiver: it will never come. */
    static final int WITHDRAWN = 13;

    /** A message in a buffer that others read too: see {@link Share}. Its source is a mailbox, as a loan's is. */
    static final int SHARE = 14;

    /** To the receiver, about no offer: unmap the stage. A later chunk lies in a new one. */
    static final int STAGE_GONE = 15;

    /** To the receiver: a {@link #CHUNK} that does not wait for the pull. It is never the last. */
    static final int PUSH = 16;

    /** A whole message that lies in the stage: [offset, length]. Its source is a mailbox. */
    static final int STAGED = 17;

    /** A flag of a pull: {@link #ZERO_BUFFER} may follow. */
    static final int ZERO_BUFFER_WELCOME = 1;

    /** A flag of a pull: a {@link #PUSH} came before it, so all are dropped; start again at the first byte. */
    static final int PUSH_DROPPED = 2;

    private Kind() {}
}
