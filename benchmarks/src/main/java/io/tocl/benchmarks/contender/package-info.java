/** How to get one figure out of ToCL, Open MPI, UCX or Aeron. */
@NullMarked
package io.tocl.benchmarks.contender;

import org.jspecify.annotations.NullMarked;
