package io.tocl.window;

import io.tocl.Envelope;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.patterns.Mail;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BooleanSupplier;

/**
 * A session's puts and gets whose data is still moving. On several rails they end in any order, so whatever depends on
 * one waits for it here. For the session's thread.
 */
final class Flights {
    private static final int MAX_FLIGHTS = 32;

    private record Flight(long number, Request request, Transfer<?> transfer) {
        boolean writes() {
            return request.kind() == Request.Kind.PUT;
        }

        boolean conflictsWith(Request later) {
            return (writes() || later.kind() != Request.Kind.GET)
                    && request.offset() < later.offset() + later.length()
                    && later.offset() < request.offset() + request.length();
        }
    }

    private final Queue<Flight> flights = new ArrayDeque<>();
    private final BooleanSupplier ending;

    /** Whoever makes {@code ending} true interrupts the thread. Nothing that can be cancelled is awaited then. */
    Flights(BooleanSupplier ending) {
        this.ending = ending;
    }

    void add(long number, Request request, Transfer<?> transfer) {
        flights.add(new Flight(number, request, transfer));
    }

    /** Waits until a request may touch its bytes, and there is room for it. */
    void clearWayFor(Request request) {
        while (flights.size() >= MAX_FLIGHTS || hasConflictWith(request)) {
            landOldest();
        }
    }

    /** Waits for all. Returns false if the last was a put that its sender has taken back. */
    boolean landAll() {
        boolean whole = true;
        while (!flights.isEmpty()) {
            whole = landOldest();
        }
        return whole;
    }

    /** Stops all, and returns {@code done} or else the number before the first put that has not landed. */
    long stopAll(long done) {
        flights.forEach(flight -> flight.transfer.cancel());
        long complete = done;
        for (Flight flight : flights) {
            if (!Mail.stop(flight.transfer) && flight.writes()) {
                complete = Math.min(complete, flight.number - 1);
            }
        }
        flights.clear();
        return complete;
    }

    private boolean hasConflictWith(Request request) {
        for (Flight flight : flights) {
            if (flight.conflictsWith(request)) {
                return true;
            }
        }
        return false;
    }

    /** A put that fails stays listed, and ends the session: what follows it must not take effect without it. */
    private boolean landOldest() {
        Flight flight = flights.element();
        while (true) {
            if (ending.getAsBoolean()) {
                flight.transfer.cancel();
            }
            try {
                Object result = flight.transfer.await();
                flights.remove();
                return !(result instanceof Envelope put) || put.length() == flight.request.length();
            } catch (InterruptedException lookAgain) {
                // The session is to end.
            } catch (ToclException e) {
                if (flight.writes() || !ending.getAsBoolean()) {
                    throw e;
                }
                flights.remove();
                return true;
            }
        }
    }
}
