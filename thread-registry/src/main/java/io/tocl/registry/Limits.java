package io.tocl.registry;

import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.util.Map;

/** What every form of the directory accepts. Lengths count UTF-16 units, as {@link String#length} does. */
public final class Limits {
    static final int NAME_CHARS = 1024;
    static final int PAIRS = 256;
    static final int PAIRS_CHARS = 16_384;
    static final int WATCHES = 4096;

    private Limits() {}

    /** Refuses an empty or overlong name; {@code what} says whose it is. */
    public static void checkName(String what, String name) {
        if (name.isEmpty()) {
            throw new ToclException("the " + what + " name is empty; give one of 1 to " + NAME_CHARS + " characters");
        }
        if (name.length() > NAME_CHARS) {
            throw new ToclException("the " + what + " name " + OneLine.quote(name) + " has " + name.length()
                    + " characters; shorten it to " + NAME_CHARS);
        }
    }

    /** Refuses an entry that is too large. */
    public static void checkEntry(ProcessEntry entry) {
        checkName("host", entry.hostName());
        checkPairs("contact details", entry.contact());
        checkPairs("attributes in tocl.process.attributes", entry.profile().attributes());
        checkPairs("attributes in tocl.host.attributes", entry.profile().hostAttributes());
    }

    /** Refuses a binding that is too large. */
    public static void checkBinding(String name, Map<String, String> attributes) {
        checkName("mailbox", name);
        checkPairs("attributes", attributes);
    }

    /** Refuses too many open watches: each costs time at every change. */
    static void checkWatches(int open) {
        if (open > WATCHES) {
            throw new ToclException(
                    "this process has " + WATCHES + " open watches already; close those that are no longer read");
        }
    }

    /** Refuses too many or too long pairs; {@code what} names them in the plural. */
    private static void checkPairs(String what, Map<String, String> pairs) {
        if (pairs.size() > PAIRS) {
            throw new ToclException("there are " + pairs.size() + " " + what + "; give at most " + PAIRS);
        }
        long chars = 0;
        for (Map.Entry<String, String> pair : pairs.entrySet()) {
            if (pair.getKey() == null || pair.getKey().isEmpty() || pair.getValue() == null) {
                throw new ToclException("one of the " + what + " has an empty key or a null; give text for both");
            }
            chars += (long) pair.getKey().length() + pair.getValue().length();
        }
        if (chars > PAIRS_CHARS) {
            throw new ToclException(
                    "the " + what + " have " + chars + " characters together; shorten them to " + PAIRS_CHARS);
        }
    }
}
