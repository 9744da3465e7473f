/**
 * The protocol between two processes on different hosts. An {@link io.tocl.pushpull.Endpoint} takes frames and time, and
 * gives frames and a deadline; it has no I/O, clock or thread. Whole messages, envelopes and pulls travel as records in
 * one ordered stream, and the data of long messages as fragments on all lanes. Frames may be lost, repeated or
 * reordered. The link's lock guards every object here that does not say otherwise. See docs/wire-format.md.
 */
@NullMarked
package io.tocl.pushpull;

import org.jspecify.annotations.NullMarked;
