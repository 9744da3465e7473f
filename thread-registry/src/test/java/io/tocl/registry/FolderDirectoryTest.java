package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** The common suite on the folder form. */
class FolderDirectoryTest extends DirectorySuite {
    @TempDir
    Path root;

    @Override
    Form form() {
        return new FolderForm();
    }

    @Override
    String place() {
        return root.toString();
    }

    @Override
    void assertShown(Runnable assertion) {
        assertion.run();
    }

    @Override
    void awaitDeathNoticed(Directory view, long process) {
        assertThat(view.isGone(process)).as("noticed at once").isTrue();
    }
}
