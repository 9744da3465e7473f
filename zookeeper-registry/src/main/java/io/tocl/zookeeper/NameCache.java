package io.tocl.zookeeper;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.Address;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;

/**
 * The names that were found, each until a watch says that it has changed. They stay while the servers are out of reach.
 * Any thread may call.
 */
final class NameCache implements Watcher {
    private static final int CAPACITY = 16_384;

    private final Nodes nodes;
    private final Consumer<String> unwatch;
    /** By the path of the binding, the one that was used longest ago first. */
    private final LinkedHashMap<String, Address> holders = new LinkedHashMap<>(16, 0.75f, true);
    /** By the path of the binding. Bounded by the threads that are asking. */
    private final Map<String, List<Question>> questions = new HashMap<>();

    /** One thread's question to the servers, which notices a change that overtakes the answer. */
    final class Question implements AutoCloseable {
        private final String path;
        private final CountDownLatch changed = new CountDownLatch(1);

        private Question(String path) {
            this.path = path;
        }

        /** Keeps the answer, unless it is out of date already, and returns it. */
        @Nullable
        Address answer(@Nullable Address holder) {
            synchronized (NameCache.this) {
                if (holder != null && changed.getCount() > 0) {
                    holders.put(path, holder);
                    if (holders.size() > CAPACITY) {
                        unwatch.accept(holders.pollFirstEntry().getKey());
                    }
                }
                return holder;
            }
        }

        /** Returns false if the time runs out before the answer may have changed. */
        boolean awaitChange(long timeoutNs) throws InterruptedException {
            return changed.await(timeoutNs, NANOSECONDS);
        }

        @Override
        public void close() {
            synchronized (NameCache.this) {
                List<Question> open = questions.get(path);
                if (open != null && open.remove(this) && open.isEmpty()) {
                    questions.remove(path);
                    if (!holders.containsKey(path)) {
                        unwatch.accept(path);
                    }
                }
            }
        }
    }

    /**
     * {@code unwatch} gets the path of each binding that is of no more interest, and must not block. Should it hit a
     * later question's watch, that counts as a change.
     */
    NameCache(Nodes nodes, Consumer<String> unwatch) {
        this.nodes = nodes;
        this.unwatch = unwatch;
    }

    synchronized @Nullable Address get(String name) {
        return holders.get(nodes.binding(name));
    }

    /** Call it before asking the servers. */
    synchronized Question ask(String name) {
        Question question = new Question(nodes.binding(name));
        questions.computeIfAbsent(question.path, _ -> new ArrayList<>()).add(question);
        return question;
    }

    synchronized void forget(String name) {
        forgetPath(nodes.binding(name));
    }

    synchronized void clear() {
        holders.clear();
        questions.values().forEach(NameCache::overtake);
    }

    @Override
    public synchronized void process(WatchedEvent event) {
        String path = event.getPath();
        if (path != null && path.startsWith(nodes.processes)) {
            long process = nodes.processOf(path);
            holders.values().removeIf(holder -> holder.process() == process);
            questions.values().forEach(NameCache::overtake);
        } else if (path != null) {
            forgetPath(path);
        }
    }

    private void forgetPath(String path) {
        holders.remove(path);
        overtake(questions.getOrDefault(path, List.of()));
    }

    private static void overtake(List<Question> open) {
        open.forEach(question -> question.changed.countDown());
    }
}
