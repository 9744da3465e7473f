package io.tocl.rail.aeron;

import io.tocl.ToclException;
import io.tocl.rail.Rail;
import io.tocl.rail.RailContext;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens {@code aeron} rails. It names no class of Aeron, so that it can say what the JVM lacks to run one. */
public final class AeronRails {
    private static final String INTERNALS = "jdk.internal.misc";

    private AeronRails() {}

    /**
     * Opens a rail.
     *
     * @param shmDir where an embedded driver makes its folder
     * @param driverDir the folder of an external driver, or null to embed one
     * @throws ToclException if the JVM lacks a flag, or the driver cannot be had
     */
    public static Rail open(RailContext context, Path shmDir, @Nullable Path driverDir) throws IOException {
        checkJvm();
        return new AeronRail(context, shmDir, driverDir);
    }

    private static void checkJvm() {
        Module agrona;
        try {
            moduleOf("io.aeron.driver.ThreadingMode");
            moduleOf("io.aeron.Image");
            agrona = moduleOf("org.agrona.DirectBuffer");
        } catch (ClassNotFoundException e) {
            throw new ToclException(
                    AeronRails.class.getModule().isNamed()
                            ? "the aeron rail needs Aeron on the module path, and the JVM flags"
                                    + " --add-modules io.aeron.driver " + flag("org.agrona")
                            : "the aeron rail needs io.aeron:aeron-driver and its dependencies on the class path");
        }
        if (!Object.class.getModule().isExported(INTERNALS, agrona)) {
            throw new ToclException(
                    "the aeron rail needs the JVM flag " + flag(agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }

    /** Also lets this module read that one, which it would not if Aeron alone is on the class path. */
    private static Module moduleOf(String name) throws ClassNotFoundException {
        Module module =
                Class.forName(name, false, AeronRails.class.getClassLoader()).getModule();
        AeronRails.class.getModule().addReads(module);
        return module;
    }

    private static String flag(String module) {
        return "--add-opens java.base/" + INTERNALS + '=' + module;
    }
}
