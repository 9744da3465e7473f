/**
 * Runs the real protocol, fragmenter and striper in virtual time. Two {@link io.tocl.pushpull.sim.Host}s exchange {@link
 * io.tocl.pushpull.sim.Letter}s over {@link io.tocl.pushpull.sim.Cable}s, and a broken promise throws an {@link
 * java.lang.AssertionError}. One seed decides everything.
 */
package io.tocl.pushpull.sim;
