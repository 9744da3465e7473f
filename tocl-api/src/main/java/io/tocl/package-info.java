/**
 * Messaging between threads. A process {@linkplain io.tocl.Tocl#join(String) joins} a cluster, its threads enroll a
 * {@link io.tocl.Mailbox} each, and mailboxes send to each other's {@link io.tocl.Address}.
 *
 * <p>Unless a type or a method says otherwise:
 *
 * <ul>
 *   <li>Any thread may call. Records and exceptions are immutable.
 *   <li>Memory that a call is given is the caller's again when the call returns. Whoever gets something that can be
 *       closed closes it.
 *   <li>A failure is a {@link io.tocl.ToclException}, also that of a call on something closed. A call that waits throws
 *       {@link java.lang.InterruptedException}, and then has had no effect.
 * </ul>
 */
@NullMarked
package io.tocl;

import org.jspecify.annotations.NullMarked;
