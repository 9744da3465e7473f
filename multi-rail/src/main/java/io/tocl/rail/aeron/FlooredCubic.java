package io.tocl.rail.aeron;

import io.aeron.driver.CongestionControl;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ext.CubicCongestionControl;
import io.aeron.driver.media.UdpChannel;
import java.net.InetSocketAddress;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.status.CountersManager;

/**
 * Aeron's CUBIC with a least window. Random loss takes the plain one down to a datagram or two. Then nothing follows a
 * lost datagram to show the gap, and each loss waits 100 ms for a heartbeat. The driver's lock is held.
 */
final class FlooredCubic extends CubicCongestionControl {
    /** Twice as much overflows the queue of a link of 10 Mbit/s. */
    static final int MIN_WINDOW_BYTES = 24 * 1024;

    /** Has the form of a {@link io.aeron.driver.CongestionControlSupplier}. */
    FlooredCubic(
            long registrationId,
            UdpChannel channel,
            int streamId,
            int sessionId,
            int termBytes,
            int datagramBytes,
            InetSocketAddress control,
            InetSocketAddress source,
            NanoClock clock,
            MediaDriver.Context context,
            CountersManager counters) {
        super(
                registrationId,
                channel,
                streamId,
                sessionId,
                termBytes,
                datagramBytes,
                control,
                source,
                clock,
                context,
                counters);
    }

    @Override
    public long onTrackRebuild(
            long nowNs, long consumed, long lastTold, long highest, long rebuiltBefore, long rebuilt, boolean loss) {
        long outcome = super.onTrackRebuild(nowNs, consumed, lastTold, highest, rebuiltBefore, rebuilt, loss);
        int leastBytes = Math.min(MIN_WINDOW_BYTES, maxWindowLength());
        return CongestionControl.packOutcome(
                Math.max(leastBytes, CongestionControl.receiverWindowLength(outcome)),
                CongestionControl.shouldForceStatusMessage(outcome));
    }
}
