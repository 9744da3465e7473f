package io.tocl.benchmarks.grpc;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.CallLoad;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;

/**
 * The main class of gRPC's two JVMs: a server that echoes, and a client under a {@link CallLoad}. They use Netty's
 * native transport and one connection without TLS. Unlike ToCL's, these calls have no deadline, which spares them a timer.
 */
public final class GrpcWorker {
    /** The parameter with the server's port. The JVM without it is the server, and reports its port when ready. */
    public static final String PORT = "port";

    private static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");
    private static final String SERVICE = "bench";
    private static final MethodDescriptor<byte[], byte[]> ECHO = MethodDescriptor.newBuilder(
                    new RawBytes(), new RawBytes())
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName(MethodDescriptor.generateFullMethodName(SERVICE, "echo"))
            .build();

    /** A fixed window spares the pings by which gRPC would size it. */
    private static final int WINDOW_BYTES = 16 << 20;

    private GrpcWorker() {}

    /** Runs as a child of the comparison. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            if (orders.parameters().containsKey(PORT)) {
                call(orders);
            } else {
                serve(orders);
            }
        });
    }

    /** Measures once for each turn that it is given. */
    private static void call(Orders orders) throws InterruptedException {
        ManagedChannel channel = NettyChannelBuilder.forAddress(
                        new InetSocketAddress(LOOPBACK, (int) orders.whole(PORT)))
                .usePlaintext()
                .directExecutor()
                .disableRetry()
                .flowControlWindow(WINDOW_BYTES)
                .build();
        try {
            CallLoad load = new CallLoad(
                    orders, bytes -> ClientCalls.blockingUnaryCall(channel, ECHO, CallOptions.DEFAULT, bytes));
            while (true) {
                Worker.awaitTurn();
                load.measure();
                Report.send(Figure.DONE);
            }
        } finally {
            channel.shutdownNow();
        }
    }

    private static void serve(Orders orders) throws IOException, InterruptedException {
        NettyServerBuilder builder = NettyServerBuilder.forAddress(new InetSocketAddress(LOOPBACK, 0))
                .flowControlWindow(WINDOW_BYTES)
                .addService(ServerServiceDefinition.builder(SERVICE)
                        .addMethod(ECHO, ServerCalls.asyncUnaryCall((bytes, answer) -> {
                            answer.onNext(bytes);
                            answer.onCompleted();
                        }))
                        .build());
        switch (CallLoad.Handling.of(orders)) {
            case THREAD -> builder.executor(Executors.newVirtualThreadPerTaskExecutor());
            case IN_PLACE -> builder.directExecutor();
        }
        Server server = builder.build().start();
        try {
            Report.send(BenchWorker.READY, server.getPort());
            server.awaitTermination();
        } finally {
            server.shutdownNow();
        }
    }
}
