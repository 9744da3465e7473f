package io.tocl.testing;

import io.tocl.Address;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** A flight recording of ToCL's events, with the settings that they have by default. */
public final class Recorder implements AutoCloseable {
    private static final String PREFIX = "io.tocl.";

    private final Recording recording = new Recording();

    /** Starts it. */
    public Recorder() {
        recording.start();
    }

    /** Returns the events about a peer, or with {@link Address#ANY} all, each as its name, its rail and its cause. */
    public List<String> eventsAbout(Address peer) throws IOException {
        Path file = Files.createTempFile("tocl", ".jfr");
        try {
            recording.dump(file);
            return RecordingFile.readAllEvents(file).stream()
                    .filter(event -> event.getEventType().getName().startsWith(PREFIX))
                    .filter(event -> peer.equals(Address.ANY)
                            || event.getString("peer").equals(Long.toHexString(peer.process())))
                    .map(event -> event.getEventType().getName().substring(PREFIX.length())
                            + ' '
                            + event.getInt("rail")
                            + ' '
                            + event.getString("cause"))
                    .toList();
        } finally {
            Files.delete(file);
        }
    }

    @Override
    public void close() {
        recording.close();
    }
}
