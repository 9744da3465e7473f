package io.tocl.cli.demo;

/** The two processes that get the file, in that order. The sender shares the neighbour's host. */
enum Destination {
    NEIGHBOUR("neighbour", "host-a", "shared memory"),
    REMOTE("remote", "host-b", "tcp rails");

    private final String mailbox;
    private final String host;
    private final String path;

    Destination(String mailbox, String host, String path) {
        this.mailbox = mailbox;
        this.host = host;
        this.path = path;
    }

    String mailbox() {
        return mailbox;
    }

    String host() {
        return host;
    }

    String path() {
        return path;
    }
}
