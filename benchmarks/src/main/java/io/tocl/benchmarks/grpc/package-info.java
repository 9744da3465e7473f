/** The counterpart of ToCL's calls on gRPC-java. */
@NullMarked
package io.tocl.benchmarks.grpc;

import org.jspecify.annotations.NullMarked;
