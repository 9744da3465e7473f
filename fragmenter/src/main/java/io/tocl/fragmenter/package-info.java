/**
 * Keeps count of a message's bytes while they travel as fragments of any size, in any order and perhaps twice: a {@link
 * io.tocl.fragmenter.Cutter} at the sender and an {@link io.tocl.fragmenter.Assembly} at the receiver. Nothing here
 * touches the bytes themselves. Each object is guarded by its owner.
 */
@NullMarked
package io.tocl.fragmenter;

import org.jspecify.annotations.NullMarked;
