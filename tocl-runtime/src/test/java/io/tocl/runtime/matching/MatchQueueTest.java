package io.tocl.runtime.matching;

import static io.tocl.Mailbox.ANY_TAG;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Holds the queue, whether it scans or uses an index, to a search through a plain list. */
class MatchQueueTest {
    private static final class Item extends Entry<Item> {
        boolean accepts(Item message) {
            return (tag() == ANY_TAG || tag() == message.tag())
                    && (process() == 0 || (process() == message.process() && thread() == message.thread()));
        }
    }

    @Property(tries = 150, seed = "1")
    void aReceiveGetsTheOldestMessageThatFits(@ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int keys) {
        run(new Random(seed), keys, false);
    }

    @Property(tries = 150, seed = "2")
    void aMessageGoesToTheOldestReceiveThatAccepts(@ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int keys) {
        run(new Random(seed), keys, true);
    }

    private static void run(Random random, int keys, boolean holdsReceives) {
        MatchQueue<Item> queue = new MatchQueue<>();
        List<Item> model = new ArrayList<>();
        List<Item> removed = new ArrayList<>();
        for (int step = 1; step <= 600; step++) {
            int dice = random.nextInt(100);
            if (dice < (step / 100 % 2 == 0 ? 70 : 15)) {
                boolean back = !removed.isEmpty() && random.nextInt(20) == 0;
                Item item = back ? removed.removeLast() : item(random, keys, holdsReceives, step);
                queue.add(item);
                model.add(item);
                model.sort(Comparator.comparingLong(Item::order));
                continue;
            }
            Item question = item(random, keys, !holdsReceives, 0);
            Item found = holdsReceives
                    ? queue.firstAccepting(question.process(), question.thread(), question.tag())
                    : queue.firstFitting(question.process(), question.thread(), question.tag());
            assertThat(found)
                    .isSameAs(model.stream()
                            .filter(item -> holdsReceives ? item.accepts(question) : question.accepts(item))
                            .findFirst()
                            .orElse(null));
            Item gone = found != null || model.isEmpty() ? found : model.get(random.nextInt(model.size()));
            if (gone != null) {
                queue.remove(gone);
                model.remove(gone);
                removed.add(gone);
            }
            assertThat(queue.size()).isEqualTo(model.size());
        }
        assertThat(queue.toList()).isEqualTo(model);
    }

    private static Item item(Random random, int keys, boolean wildcards, long order) {
        boolean anySource = wildcards && random.nextInt(4) == 0;
        Item item = new Item();
        item.setKey(
                anySource ? 0 : 1 + random.nextInt(2),
                anySource ? 0 : 1 + random.nextInt(keys),
                wildcards && random.nextInt(4) == 0 ? ANY_TAG : random.nextInt(keys));
        item.setOrder(order);
        return item;
    }
}
