/**
 * Mailboxes. A message goes down from {@link io.tocl.runtime.mail.ThreadMailbox} through {@link
 * io.tocl.runtime.mail.Sending} and a {@link io.tocl.runtime.mail.Peer} to a link, and up from there through the other
 * side's peer and an {@link io.tocl.runtime.mail.Inbox} to {@link io.tocl.runtime.mail.Receiving}.
 *
 * <p>Locks are taken in the order peer, shard, anything else. Nothing under a shard's lock calls a peer or a link.
 */
@NullMarked
package io.tocl.runtime.mail;

import org.jspecify.annotations.NullMarked;
