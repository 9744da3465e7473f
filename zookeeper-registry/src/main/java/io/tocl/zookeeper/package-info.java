/**
 * The directory on ZooKeeper. {@link io.tocl.zookeeper.Nodes} has the layout. Only a process's sign of life is
 * ephemeral; its entry and names stay, and count while that sign is there.
 */
@NullMarked
package io.tocl.zookeeper;

import org.jspecify.annotations.NullMarked;
