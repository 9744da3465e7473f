/**
 * Who is in a cluster: global ids, the {@link io.tocl.registry.Directory} of processes and names, and its folder form.
 * The layout of the folder is in docs/directory.md.
 */
@NullMarked
package io.tocl.registry;

import org.jspecify.annotations.NullMarked;
