/**
 * A distributed search engine, run by {@code ./tocl search}. Read {@code Protocol}, {@code Shard} and {@code FrontEnd}
 * for the calls, and {@code ShardKeeper} for the processes. The rest is Lucene, files, HTTP and the command line.
 */
@NullMarked
package io.tocl.samples.search;

import org.jspecify.annotations.NullMarked;
