/**
 * Makes a rail of any kind slower, longer or lossy, for experiments without root. An {@link
 * io.tocl.rail.emulated.Emulator} holds back what the paths of one rail send, for as long as such a link would take.
 */
@NullMarked
package io.tocl.rail.emulated;

import org.jspecify.annotations.NullMarked;
