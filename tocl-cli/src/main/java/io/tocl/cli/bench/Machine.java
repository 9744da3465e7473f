package io.tocl.cli.bench;

/** Where figures were measured. */
public record Machine(String system, String architecture, int processors, String jdk) {
    /** Describes this machine. */
    public static Machine current() {
        return new Machine(
                System.getProperty("os.name") + " " + System.getProperty("os.version"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.vendor") + " " + Runtime.version());
    }
}
