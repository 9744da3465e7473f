package io.tocl.benchmarks.plain;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.lang.foreign.MemorySegment;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** The main class of a JVM that is measured on a JeroMQ pair of sockets, over loopback. */
public final class JeroMqWorker extends Wire {
    /** How many messages may queue; the default of 1,000 holds a stream back. */
    private static final int HIGH_WATER_MARK = 100_000;

    /**
     * JeroMQ 0.6.0 sometimes connects and then never shakes hands (its pull request 1022). It connects anew after this
     * time, and what the leader had queued for the first connection would be lost. So the follower speaks first.
     */
    private static final int HANDSHAKE_MILLIS = 500;

    private final ZMQ.Socket socket;
    private final byte[] bytes;

    private JeroMqWorker(ZMQ.Socket socket, byte[] bytes) {
        super(MemorySegment.ofArray(bytes));
        this.socket = socket;
        this.bytes = bytes;
    }

    /** Runs as a child of the comparison. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            try (ZContext context = new ZContext()) {
                ZMQ.Socket socket = context.createSocket(SocketType.DEALER);
                socket.setHWM(HIGH_WATER_MARK);
                if (leads(orders)) {
                    socket.bind("tcp://127.0.0.1:*");
                    String endpoint = socket.getLastEndpoint();
                    Report.send(BenchWorker.READY, endpoint.substring(endpoint.lastIndexOf(':') + 1));
                    socket.recv();
                } else {
                    socket.setHandshakeIvl(HANDSHAKE_MILLIS);
                    socket.connect("tcp://127.0.0.1:" + orders.text(PORT));
                    socket.send(new byte[0]);
                }
                new JeroMqWorker(socket, new byte[size(orders)]).play(orders);
            }
        });
    }

    /** JeroMQ keeps the array that it is given, so a stream has to give it a copy. */
    @Override
    protected void send() throws InterruptedException {
        if (!socket.send(bytes.clone(), 0)) {
            throw new InterruptedException();
        }
    }

    @Override
    protected void receive() throws InterruptedException {
        if (socket.recv(bytes, 0, bytes.length, 0) < 0) {
            throw new InterruptedException();
        }
    }
}
