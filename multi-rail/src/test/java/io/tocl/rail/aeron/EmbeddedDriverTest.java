package io.tocl.rail.aeron;

import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedDriverTest extends RailConformance {
    @TempDir
    Path shm;

    @Override
    protected Rail open(RailContext context) throws IOException {
        return AeronRails.open(context, shm, null);
    }
}
