/**
 * The steward is the one mailbox of a process whose address everybody knows. It starts the entry points that the
 * process offers, and reports its counters. It opens when it is first needed, and no thread waits on it.
 */
@NullMarked
package io.tocl.runtime.steward;

import org.jspecify.annotations.NullMarked;
