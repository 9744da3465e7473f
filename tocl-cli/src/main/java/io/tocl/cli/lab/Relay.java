package io.tocl.cli.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;

/** Copies a host's output in whole lines, each behind the host's name. The bytes need not be text. */
final class Relay implements Runnable {
    /** A longer line goes on in the next. */
    private static final int MOST_LINE_BYTES = 1 << 20;

    private final byte[] label;
    private final InputStream from;
    private final PrintStream to;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    private Relay(String host, InputStream from, PrintStream to) {
        label = (host + "| ").getBytes(UTF_8);
        this.from = from;
        this.to = to;
    }

    /** Starts a thread that ends with the input. It closes that when nobody reads any more, as a pipe would. */
    static Thread start(String host, InputStream from, PrintStream to) {
        return Thread.ofPlatform().name(host).daemon().start(new Relay(host, from, to));
    }

    @Override
    public void run() {
        byte[] chunk = new byte[8192];
        try (from) {
            for (int length = from.read(chunk); length >= 0 && !to.checkError(); length = from.read(chunk)) {
                for (int at = 0; at < length; at++) {
                    take(chunk[at]);
                }
            }
        } catch (IOException _) {
            // A broken pipe says the same as its end.
        }
        if (line.size() > 0) {
            endLine();
        }
    }

    private void take(byte next) {
        if (next != '\n' && line.size() == label.length + MOST_LINE_BYTES) {
            endLine();
        }
        if (line.size() == 0) {
            line.writeBytes(label);
        }
        if (next == '\n') {
            endLine();
        } else {
            line.write(next);
        }
    }

    private void endLine() {
        line.write('\n');
        to.write(line.toByteArray(), 0, line.size());
        line.reset();
    }
}
