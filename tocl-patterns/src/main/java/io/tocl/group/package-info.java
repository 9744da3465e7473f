/**
 * Operations that all threads of a {@link io.tocl.group.Group} take part in: barrier, broadcast, scatter, gather,
 * reduce, all-reduce and all-to-all. Each algorithm is a class that talks through the member's {@code Wire}, along a
 * {@code Tree} that the {@code Roster} shapes by host.
 */
@NullMarked
package io.tocl.group;

import org.jspecify.annotations.NullMarked;
