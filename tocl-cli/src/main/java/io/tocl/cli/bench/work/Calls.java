package io.tocl.cli.bench.work;

import io.tocl.rpc.Codec;
import io.tocl.rpc.Procedure;
import io.tocl.rpc.RpcClient;
import io.tocl.rpc.RpcServer;

/** The leader puts a {@link CallLoad} on the follower's server. */
final class Calls implements Workload {
    private static final String SERVER = "echo";
    private static final Procedure<byte[], byte[]> ECHO = new Procedure<>("echo", Codec.BYTES, Codec.BYTES);

    @Override
    public void lead(Side side) throws InterruptedException {
        try (RpcClient client = RpcClient.connect(side.tocl(), SERVER, CallLoad.TIMEOUT)) {
            CallLoad load = new CallLoad(side.orders(), argument -> client.call(ECHO, argument, CallLoad.TIMEOUT));
            side.eachTurn(load::measure);
        }
    }

    @Override
    @SuppressWarnings("try") // the server works by being open
    public void follow(Side side) throws InterruptedException {
        RpcServer.Builder builder =
                RpcServer.builder(side.tocl(), SERVER).maxConcurrentCalls(side.count(CallLoad.CALLERS));
        switch (CallLoad.Handling.of(side.orders())) {
            case THREAD -> builder.handle(ECHO, bytes -> bytes);
            case IN_PLACE -> builder.handleInPlace(ECHO, bytes -> bytes);
        }
        try (RpcServer _ = builder.start()) {
            side.tocl().whenGone(side.peer()).await();
        }
    }
}
