/**
 * Messaging between threads. A process {@linkplain io.tocl.Tocl#join(String) joins} a cluster, its threads enroll a
 * {@link io.tocl.Mailbox} each, and mailboxes send to each other's {@link io.tocl.Address}.
 */
@NullMarked
package io.tocl;

import org.jspecify.annotations.NullMarked;
