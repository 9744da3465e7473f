/** {@code tocl lab}: test hosts in network namespaces, the shaped links between them, and faults of those links. */
@NullMarked
package io.tocl.cli.lab;

import org.jspecify.annotations.NullMarked;
