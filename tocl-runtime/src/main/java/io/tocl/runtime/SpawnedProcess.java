package io.tocl.runtime;

import io.tocl.ToclException;
import io.tocl.runtime.steward.Orders;

/** The main class of a JVM that a spawn starts. */
final class SpawnedProcess {
    private SpawnedProcess() {}

    /** Exits with the entry point, whatever threads that has left running. */
    static void main() {
        Orders orders = Orders.take();
        try (Member member = Member.join(orders.cluster(), orders.settings(), orders.parent())) {
            orders.carryOut(member, member.office());
        } catch (ToclException e) {
            System.err.println("tocl: a spawned process: " + e.getMessage());
            System.exit(1);
        }
        System.exit(0);
    }
}
