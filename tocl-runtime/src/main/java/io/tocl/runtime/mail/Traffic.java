package io.tocl.runtime.mail;

import io.tocl.Address;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** Tells the JVM's flight recorder of each send, while a recording asks for that. Any thread may call. */
final class Traffic {
    private Traffic() {}

    /** Loading an event's class starts the recorder's machinery, so that waits until somebody else has started it. */
    static void note(ThreadMailbox from, Address to, long bytes) {
        if (FlightRecorder.isInitialized() && Sent.PROBE.isEnabled()) {
            Sent event = new Sent();
            event.process = to.process();
            event.ownProcess = to.process() == from.address().process();
            event.ownHost = to.host() == from.address().host();
            event.bytes = bytes;
            event.commit();
        }
    }

    /** {@code tocl bench record} reads these fields by name. */
    @Name("io.tocl.Send")
    @Label("Send")
    @Category("ToCL")
    @Enabled(false)
    @StackTrace(false)
    static final class Sent extends Event {
        static final Sent PROBE = new Sent();

        @Label("Receiving Process")
        long process;

        @Label("Within the Process")
        boolean ownProcess;

        @Label("Within the Host")
        boolean ownHost;

        @Label("Length")
        @DataAmount
        long bytes;
    }
}
