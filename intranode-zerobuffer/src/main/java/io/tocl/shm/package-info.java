/**
 * Links within a host. Each direction has a ring of records. Loans travel as places in a {@link io.tocl.shm.Pool};
 * other large data goes in chunks through a stage, or is read straight from the sender's memory. Whatever is read
 * from shared memory is input, and is checked.
 */
@NullMarked
package io.tocl.shm;

import org.jspecify.annotations.NullMarked;
