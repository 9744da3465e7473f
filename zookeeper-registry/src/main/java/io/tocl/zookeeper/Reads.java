package io.tocl.zookeeper;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.BiConsumer;
import java.util.stream.Gatherers;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/** Reads many nodes, several in a request and several requests at a time. Any thread but the client's own may call. */
final class Reads {
    /** The client drops a connection that brings a reply of 1 MiB. */
    private static final int REPLY_BYTES = 1_000_000;

    private static final int REQUESTS_IN_FLIGHT = 16;
    /** More than a reply takes for a node beside its data. */
    private static final int OVERHEAD_BYTES = 1024;

    private record Reply(int code, @Nullable List<OpResult> results) {}

    private record Request(List<Op> steps, BlockingQueue<Reply> reply) {}

    private Reads() {}

    /** Passes on each path with its data of at most {@code maxBytes}, or with null if the node is missing. */
    static void data(ZooKeeper zk, Collection<String> paths, int maxBytes, BiConsumer<String, byte @Nullable []> taker)
            throws KeeperException, InterruptedException {
        run(
                zk,
                paths.stream().map(Op::getData).toList(),
                REPLY_BYTES / (maxBytes + OVERHEAD_BYTES),
                (path, result) -> taker.accept(
                        path,
                        result instanceof OpResult.GetDataResult r
                                ? Objects.requireNonNullElse(r.getData(), Requests.EMPTY)
                                : null));
    }

    /** Returns the paths of the children of some nodes. */
    static List<String> children(ZooKeeper zk, Collection<String> parents)
            throws KeeperException, InterruptedException {
        List<String> paths = new ArrayList<>();
        run(zk, parents.stream().map(Op::getChildren).toList(), 1, (parent, result) -> {
            if (result instanceof OpResult.GetChildrenResult list) {
                list.getChildren().forEach(child -> paths.add(parent + '/' + child));
            }
        });
        return paths;
    }

    /** Returns once the watchers have been told of every change that was made before the call. */
    static void awaitEvents(ZooKeeper zk) throws KeeperException, InterruptedException {
        BlockingQueue<Code> reply = new ArrayBlockingQueue<>(1);
        // One thread runs watchers and callbacks, in the order in which the server sent them.
        zk.sync("/", (code, _, _) -> reply.add(Code.get(code)), null);
        Code code = reply.take();
        if (code != Code.OK) {
            throw KeeperException.create(code);
        }
    }

    private static void run(ZooKeeper zk, List<Op> reads, int perRequest, BiConsumer<String, OpResult> taker)
            throws KeeperException, InterruptedException {
        Deque<Request> inFlight = new ArrayDeque<>();
        for (List<Op> steps :
                reads.stream().gather(Gatherers.windowFixed(perRequest)).toList()) {
            if (inFlight.size() == REQUESTS_IN_FLIGHT) {
                finish(inFlight.remove(), taker);
            }
            Request request = new Request(steps, new ArrayBlockingQueue<>(1));
            zk.multi(steps, (code, _, _, results) -> request.reply.add(new Reply(code, results)), null);
            inFlight.add(request);
        }
        for (Request request : inFlight) {
            finish(request, taker);
        }
    }

    private static void finish(Request request, BiConsumer<String, OpResult> taker)
            throws KeeperException, InterruptedException {
        Reply reply = request.reply.take();
        List<OpResult> results = reply.results;
        if (results == null) {
            throw KeeperException.create(Code.get(reply.code));
        }
        for (int i = 0; i < results.size(); i++) {
            String path = request.steps.get(i).getPath();
            if (results.get(i) instanceof OpResult.ErrorResult error && error.getErr() != Code.NONODE.intValue()) {
                throw KeeperException.create(Code.get(error.getErr()), path);
            }
            taker.accept(path, results.get(i));
        }
    }
}
