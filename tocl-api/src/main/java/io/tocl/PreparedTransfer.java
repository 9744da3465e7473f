package io.tocl;

/**
 * A send or receive that is checked and set up once, and then started many times. One thread uses it at a time.
 * It needs no closing. Its memory is the caller's between runs, and a run fails as any {@link Transfer} does.
 *
 * @param <T> the result of each run
 */
public interface PreparedTransfer<T> {
    /**
     * Starts the next run and never waits. The returned transfer is valid until the next start.
     *
     * @throws ToclException if the last run is not done
     */
    Transfer<T> start();
}
