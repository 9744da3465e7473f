package io.tocl.rail.aeron;

import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.tocl.os.Alarm;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.aeron.Notice.Kind;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A pair of Aeron streams, from the end of the handshake until they are given back. It is joining until both flow, then
 * open, and after its end it lingers so that lost datagrams can still be repeated. See {@link Path} for who may call.
 */
final class AeronPath implements Path {
    static final int MAX_BODY_BYTES = 64 * 1024;

    /** How long a closed end repeats its last frames, and how long the other waits for them. */
    private static final long LINGER_NS = 500_000_000;

    private static final int GOODBYE_BYTES = 2 * Long.BYTES;
    private static final long UNKNOWN = Long.MAX_VALUE;
    private static final String CLOSED_THERE = "the other side closed the path";

    private final AeronRail rail;
    private final long call;
    private final InetSocketAddress remote;
    private final Streams streams;
    private final Alarm linger;
    /** Null once it is no longer joining. */
    private @Nullable Greeting greeting;

    private @Nullable FrameWriter writer;
    /** These two are null unless it is open. */
    private @Nullable FrameReader reader;

    private @Nullable PathListener listener;
    private long remoteEnd = UNKNOWN;
    private boolean closed;

    AeronPath(AeronRail rail, Greeting greeting, InetSocketAddress remote, Streams streams) {
        this.rail = rail;
        this.greeting = greeting;
        this.remote = remote;
        this.streams = streams;
        call = greeting.call;
        linger = rail.context.poller().alarm(this::stopLingering);
    }

    @Override
    public int maxBodyBytes() {
        return MAX_BODY_BYTES;
    }

    @Override
    public boolean isWritable() {
        return !writer().isBlocked();
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        writer().send(lead, leadBytes, rest, null, restOffset, restBytes);
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        writer().send(lead, leadBytes, MemorySegment.NULL, body, bodyOffset, bodyBytes);
    }

    @Override
    public void close() {
        if (!closed) {
            abandon();
            sayGoodbye();
        }
    }

    /** Any thread may call. */
    int datagramBytes() {
        return streams.datagramBytes;
    }

    /** Closes it without telling the other end. */
    void abandon() {
        closed = true;
        greeting = null;
        listener = null;
        if (reader != null) {
            reader.close();
            reader = null;
        }
        linger.cancel();
        linger.ringIn(LINGER_NS);
    }

    /** The rail is closing, and the streams end with its client. */
    void discard() {
        close();
        linger.cancel();
    }

    /** Takes a goodbye, if it is for this path. */
    void takeGoodbye(Notice notice) {
        ByteBuffer content = ByteBuffer.wrap(notice.content()).order(ByteOrder.LITTLE_ENDIAN);
        if (notice.call() == call && content.remaining() == GOODBYE_BYTES && content.getLong() == streams.token) {
            remoteEnd = content.getLong();
            linger.ringIn(LINGER_NS);
        }
    }

    /** Does a bounded amount of what is ready, and returns whether there was any. */
    boolean poll() {
        if (greeting != null) {
            return join(greeting);
        }
        FrameReader from = reader;
        PathListener to = listener;
        if (from == null || to == null) {
            return false;
        }
        Image image = streams.image();
        boolean worked = image != null && from.read(image);
        if (!closed && writer().resume()) {
            to.onWritable();
            worked = true;
        }
        String why = from.failure() != null || worked ? from.failure() : whyEnded(image);
        if (why != null) {
            end(why);
        }
        return worked || why != null;
    }

    void end(String why) {
        PathListener to = listener;
        if (greeting != null) {
            greeting.refuse(why);
        }
        close();
        if (to != null) {
            to.onClosed(why);
        }
    }

    /** Asked only when all that has arrived is reported. */
    private @Nullable String whyEnded(@Nullable Image image) {
        if (image == null || image.position() >= remoteEnd) {
            return CLOSED_THERE;
        }
        if (image.isClosed()) {
            return "Aeron has ended the stream";
        }
        ExclusivePublication publication = Objects.requireNonNull(streams.publication());
        if (remoteEnd != UNKNOWN) {
            return null; // its last frames are under way
        }
        return publication.isConnected() ? writer().failure() : "Aeron has lost the other side";
    }

    private boolean join(Greeting waiting) {
        try {
            streams.collect();
        } catch (IOException e) {
            waiting.refuse(Driver.describe(e));
            return true;
        }
        ExclusivePublication publication = streams.publication();
        if (publication == null) {
            return false;
        }
        if (writer == null) {
            writer = new FrameWriter(rail, publication);
        }
        // An end that has closed at once may never answer. The handshake still has its outcome to tell.
        if (streams.image() == null ? remoteEnd != 0 : remoteEnd == UNKNOWN && !writer.hasRoom()) {
            return false;
        }
        greeting = null;
        PathListener to = null;
        try {
            to = waiting.connect(this);
        } finally {
            if (to == null) {
                close();
            } else if (!closed) {
                listener = to;
                reader = new FrameReader(to, rail.context.receivedBytes());
            }
        }
        return true;
    }

    private void stopLingering() {
        if (closed) {
            sayGoodbye(); // again, since the first may be lost
            streams.close();
            rail.remove(this);
        } else {
            while (poll()) {
                // This process may have been paused, with frames waiting.
            }
            end(CLOSED_THERE);
        }
    }

    private void sayGoodbye() {
        ByteBuffer content = ByteBuffer.allocate(GOODBYE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        content.putLong(streams.token).putLong(writer == null ? 0 : writer.close());
        rail.send(rail.notice(Kind.GOODBYE, call, datagramBytes(), content.array()), remote);
    }

    private FrameWriter writer() {
        return Objects.requireNonNull(writer, "nobody has a path that is joining");
    }
}
