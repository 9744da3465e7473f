package io.tocl.runtime.events;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** Records events. Until the recorder is first used, their classes are not even loaded. Any thread may call. */
public final class Events {
    /** Stands for all of a link, rather than one rail. */
    public static final int NO_RAIL = -1;

    private Events() {}

    /** A link or one rail of it has opened, or has closed. */
    public static void connection(long peer, int rail, boolean open, String cause) {
        if (FlightRecorder.isInitialized()) {
            Connection event = new Connection();
            event.open = open;
            event.record(peer, rail, cause);
        }
    }

    /** Sends to a peer have begun to wait. */
    public static void stall(long peer, int rail, String cause) {
        if (FlightRecorder.isInitialized()) {
            new Stall().record(peer, rail, cause);
        }
    }

    /** A rail's traffic goes to the others. */
    public static void failover(long peer, int rail, String cause) {
        if (FlightRecorder.isInitialized()) {
            new Failover().record(peer, rail, cause);
        }
    }

    @Category("ToCL")
    @StackTrace(false)
    abstract static class AboutPeer extends Event {
        @Label("Peer")
        @Description("The other process's id, as in its addresses")
        String peer = "";

        @Label("Rail")
        @Description("Its place in tocl.rails, or -1 for the whole link")
        int rail;

        @Label("Cause")
        String cause = "";

        final void record(long process, int place, String why) {
            peer = Long.toHexString(process);
            rail = place;
            cause = why;
            commit();
        }
    }

    @Name("io.tocl.Connection")
    @Label("Connection")
    static final class Connection extends AboutPeer {
        @Label("Open")
        boolean open;
    }

    @Name("io.tocl.Stall")
    @Label("Stall")
    static final class Stall extends AboutPeer {}

    @Name("io.tocl.Failover")
    @Label("Failover")
    static final class Failover extends AboutPeer {}
}
