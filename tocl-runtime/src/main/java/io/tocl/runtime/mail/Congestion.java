package io.tocl.runtime.mail;

import io.tocl.runtime.memory.Heap;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What waits on one mailbox that is slow to read: offers that no receive has pulled, and peers that were told to send
 * only envelopes. It exists only while there is any. The shard's lock guards it.
 */
final class Congestion {
    /** Long enough for a thread that has just sent to start its receive, which saves a copy. */
    private static final long SMALL_DELAY_NS = 10_000;

    private static final long LARGE_DELAY_NS = 1_000_000;
    private static final int MAX_FETCHES = 256;
    /** How many large offers may be passed over in search of one that fits the budget. */
    private static final int MAX_SKIPPED = 16;

    private final Inbox inbox;
    private final LatePulls service;
    private final Set<Offer> small = new LinkedHashSet<>();
    private final Set<Offer> large = new LinkedHashSet<>();
    private final Set<Peer> paused = new LinkedHashSet<>();
    private long lateBytes;
    private boolean listed;
    private boolean waitsForRoom;

    Congestion(Inbox inbox) {
        this.inbox = inbox;
        service = inbox.shard.office.latePulls;
    }

    /** Notes a peer that has found the mailbox full. Returns whether it has yet to be told. */
    boolean pauseLocked(Peer peer) {
        boolean added = paused.add(peer);
        if (inbox.isHalfEmptyLocked()) {
            requestServiceLocked(0);
        }
        return added;
    }

    void onOfferLocked(Offer offer) {
        boolean isSmall = offer.length <= Heap.SMALL_BYTES;
        if (offer.confirmed || offer.isPulledLocked() || (!isSmall && offer.length > service.budgetBytes())) {
            return;
        }
        offer.queuedNs = System.nanoTime();
        (isSmall ? small : large).add(offer);
        if (!waitsForRoom) {
            requestServiceLocked(isSmall ? SMALL_DELAY_NS : LARGE_DELAY_NS);
        }
    }

    void onDequeuedLocked(Arrival arrival) {
        if (arrival.offer != null) {
            forgetLocked(arrival.offer);
        }
        if (arrival.late) {
            arrival.late = false;
            lateBytes -= arrival.length;
            service.refund(arrival.length);
        }
        if (!listed && ((waitsForRoom && !inbox.isFull()) || (!paused.isEmpty() && inbox.isHalfEmptyLocked()))) {
            requestServiceLocked(0);
        }
        retireIfIdleLocked();
    }

    /** Marks a queued offer as pulled, and has it count against the mailbox's size. */
    void claimLocked(Offer offer) {
        forgetLocked(offer);
        offer.claimLocked();
        int charge = (int) Math.min(offer.length, Integer.MAX_VALUE / 2) + Arrival.OVERHEAD_BYTES;
        inbox.chargeLocked((long) charge - offer.arrival.chargeBytes);
        offer.arrival.chargeBytes = charge;
    }

    /** For the polling thread: fetches what there is room for, and lets paused peers go on. */
    void serve(long nowNs) {
        List<Offer> claimed = new ArrayList<>();
        List<Peer> resumed = List.of();
        inbox.shard.lock.lock();
        try {
            listed = false;
            if (inbox.isHalfEmptyLocked()) {
                resumed = List.copyOf(paused);
                paused.clear();
            }
            while (!small.isEmpty() && !inbox.isFull() && claimed.size() < MAX_FETCHES) {
                claimed.add(small.iterator().next());
                claimLocked(claimed.getLast());
            }
            waitsForRoom = inbox.isFull() && !(small.isEmpty() && large.isEmpty());
            if (!waitsForRoom) {
                claimLargeLocked(nowNs, claimed);
                if (!small.isEmpty()) {
                    requestServiceLocked(0);
                }
            }
            retireIfIdleLocked();
        } finally {
            inbox.shard.lock.unlock();
        }
        for (Peer peer : resumed) {
            peer.resume(inbox.address.thread());
        }
        for (Offer offer : claimed) {
            offer.fetch();
        }
    }

    private void claimLargeLocked(long nowNs, List<Offer> claimed) {
        int skipped = 0;
        for (Iterator<Offer> offers = large.iterator(); offers.hasNext() && skipped < MAX_SKIPPED; ) {
            Offer offer = offers.next();
            long earlyNs = offer.queuedNs + LARGE_DELAY_NS - nowNs;
            if (earlyNs > 0) {
                requestServiceLocked(earlyNs);
                return;
            }
            if (service.tryCharge(offer.length, lateBytes, this)) {
                offers.remove();
                offer.claimLocked();
                offer.arrival.late = true;
                lateBytes += offer.length;
                claimed.add(offer);
            } else {
                skipped++;
            }
        }
    }

    private void forgetLocked(Offer offer) {
        (offer.length <= Heap.SMALL_BYTES ? small : large).remove(offer);
    }

    private void requestServiceLocked(long delayNs) {
        if (!listed) {
            listed = true;
            service.enlist(this);
        }
        service.serveIn(delayNs);
    }

    private void retireIfIdleLocked() {
        if (!listed && lateBytes == 0 && small.isEmpty() && large.isEmpty() && paused.isEmpty()) {
            inbox.forgetCongestionLocked(this);
        }
    }
}
