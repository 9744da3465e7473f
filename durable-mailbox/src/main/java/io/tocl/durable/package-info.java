/**
 * Mail that outlives its sender and its receiver. A {@link io.tocl.durable.DurableSender} keeps each message on disk
 * until a {@link io.tocl.durable.DurableMailbox} has it on disk, and that keeps it until it is acknowledged. A {@link
 * io.tocl.durable.Journal} reads their folders, and records what an ordinary mailbox receives.
 *
 * <p>Inside, a message goes into a {@code Store}, from there through a {@code Forwarder} and an {@code Intake} into the
 * receiver's {@code Store}, and out through a {@code Cursor}.
 */
@NullMarked
package io.tocl.durable;

import org.jspecify.annotations.NullMarked;
