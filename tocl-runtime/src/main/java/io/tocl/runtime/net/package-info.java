/**
 * The way to processes on other hosts. It joins the push-pull state machine to real rails, the poller and the clock, and
 * keeps each peer connected on every pair of rails that works. See docs/rails.md.
 */
@NullMarked
package io.tocl.runtime.net;

import org.jspecify.annotations.NullMarked;
