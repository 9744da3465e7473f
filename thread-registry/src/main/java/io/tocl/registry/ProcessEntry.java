package io.tocl.registry;

import java.util.Map;

/**
 * What a process tells its cluster about itself.
 *
 * @param host the global id of its host
 * @param process its global id
 * @param hostName the text that {@code host} was made from
 * @param pid its id in the operating system
 * @param contact how to reach it; the directory does not interpret this
 * @param profile what queries see of it
 */
public record ProcessEntry(
        long host, long process, String hostName, long pid, Map<String, String> contact, Profile profile) {
    /** Copies {@code contact}. */
    public ProcessEntry {
        contact = Map.copyOf(contact);
    }
}
