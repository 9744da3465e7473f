/**
 * What all kinds of rail share. A {@link io.tocl.rail.Rail} is one address of this process. It makes a {@link
 * io.tocl.rail.Path} to a rail of another process once a {@link io.tocl.rail.Handshake} has shown who is there. A path
 * moves frames and knows nothing of messages.
 */
@NullMarked
package io.tocl.rail;

import org.jspecify.annotations.NullMarked;
