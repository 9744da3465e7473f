/** A process's membership of a cluster: it opens the directory and the transports, and joins them to the mailboxes. */
@NullMarked
package io.tocl.runtime;

import org.jspecify.annotations.NullMarked;
