package io.tocl.pushpull.sim;

import io.tocl.pushpull.PushPolicy;
import io.tocl.pushpull.PushedBuffer;
import io.tocl.pushpull.Tally;
import io.tocl.pushpull.Terms;
import io.tocl.rail.stripe.Striping;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Two hosts, the cables between them, and every letter that they have written. */
final class World implements AutoCloseable {
    static final long PEER_TIMEOUT_NS = 30 * Clock.SECOND;
    static final PushPolicy AUTO = new PushPolicy(true, 0, 0, true, true);

    final Clock clock = new Clock();
    final Arena arena = Arena.ofConfined();
    final List<Cable> cables = new ArrayList<>();
    final List<Letter> letters = new ArrayList<>();
    final SplittableRandom random;
    Host near;
    Host far;
    /** How often memory comes in pieces, and a body in pieces with pauses between them. */
    double raggedness;

    World(long seed) {
        random = new SplittableRandom(seed);
    }

    static Terms terms(PushPolicy push, Striping striping, long pushedBufferBytes) {
        return new Terms(push, striping, PEER_TIMEOUT_NS, new PushedBuffer(pushedBufferBytes), new Tally());
    }

    void start(Terms nearTerms, Terms farTerms) {
        near = new Host(this, nearTerms);
        far = new Host(this, farTerms);
        near.other = far;
        far.other = near;
    }

    /** Lays a cable that is not yet connected. */
    Cable lay(double mbit, long delayNs) {
        cables.add(new Cable(this, cables.size(), mbit, delayNs));
        return cables.getLast();
    }

    /** Writes a letter that is not yet sent. */
    Letter write(Host from, int length) {
        letters.add(new Letter(this, from, letters.size(), length));
        return letters.getLast();
    }

    boolean chance(double probability) {
        return probability > 0 && random.nextDouble() < probability;
    }

    /** Returns a number between two, with each order of magnitude as likely as any other. */
    long spread(long least, long most) {
        return (long) (least * Math.pow((double) most / least, random.nextDouble()));
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Override
    public void close() {
        arena.close();
    }
}
