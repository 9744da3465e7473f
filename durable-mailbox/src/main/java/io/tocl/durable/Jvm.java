package io.tocl.durable;

import io.tocl.ToclException;
import java.util.List;
import java.util.stream.Collectors;

/** What Chronicle Queue needs of the JVM. This class loads none of Chronicle's. Any thread may call. */
final class Jvm {
    private static final List<String> PACKAGES =
            List.of("java.lang", "java.lang.reflect", "sun.nio.ch", "jdk.internal.ref");

    private Jvm() {}

    /** Switches Chronicle's usage reports off, and checks the flags. Is called before any use of Chronicle. */
    static void prepare() {
        // The jar that reports is excluded, but another dependency of the application may bring it back.
        System.setProperty("chronicle.analytics.disable", "true");
        Module chronicle = ModuleLayer.boot()
                .findModule("chronicle.core")
                .orElse(Jvm.class.getClassLoader().getUnnamedModule());
        String target = chronicle.isNamed() ? chronicle.getName() : "ALL-UNNAMED";
        String missing = PACKAGES.stream()
                .filter(name -> !Object.class.getModule().isOpen(name, chronicle))
                .map(name -> "--add-opens=java.base/" + name + "=" + target)
                .collect(Collectors.joining(" "));
        if (!missing.isEmpty()) {
            throw new ToclException("durable mail needs JVM flags for Chronicle Queue; start java with " + missing);
        }
    }
}
