package io.tocl;

/** The code of a spawned thread or process; see {@link Tocl#offer}. Several threads may run one at the same time. */
@FunctionalInterface
public interface EntryPoint {
    /**
     * Does the work. The mailbox is closed when this ends, and what it throws reaches the parent.
     *
     * @param me its own mailbox, whose address the parent has
     * @param parent the mailbox that spawned it
     */
    void run(Tocl tocl, Mailbox me, Address parent, byte[] argument) throws Exception;
}
