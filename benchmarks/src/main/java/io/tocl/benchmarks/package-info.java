/** The comparison of ToCL with its peers: the rows, their targets, and the order of runs. */
@NullMarked
package io.tocl.benchmarks;

import org.jspecify.annotations.NullMarked;
