package io.tocl.registry;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.spi.OneLine;

/** The failures that every form of the directory reports alike. */
public final class Refusals {
    private Refusals() {}

    /** A living mailbox has the name. */
    public static ToclException taken(String name, Address holder) {
        return new ToclException("the name " + OneLine.quote(name) + " is taken by the living mailbox " + holder
                + "; close that mailbox or choose another name");
    }

    /** A mailbox is to change a name that it does not have. */
    public static ToclException notHeld(String name, Address address) {
        return new ToclException("the mailbox " + address + " no longer has the name " + OneLine.quote(name)
                + "; enroll again to give it attributes");
    }

    /** A lookup has waited in vain. */
    public static ToclTimeoutException notFound(String name, String cluster, long timeoutNs) {
        return new ToclTimeoutException("no mailbox named " + OneLine.quote(name) + " appeared in cluster "
                + OneLine.quote(cluster) + " within " + NANOSECONDS.toMillis(timeoutNs)
                + " ms; check that its process runs with the same cluster name and tocl.directory");
    }

    /** The view is closed. */
    public static ToclException closed(String cluster) {
        return new ToclException(
                "this process has closed its membership of cluster " + OneLine.quote(cluster) + "; join again");
    }
}
