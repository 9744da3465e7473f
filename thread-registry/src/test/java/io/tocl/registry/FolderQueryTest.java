package io.tocl.registry;

import static io.tocl.Change.Kind.ARRIVED;
import static io.tocl.Change.Kind.CHANGED;
import static io.tocl.Change.Kind.LEFT;

import io.tocl.Address;
import io.tocl.Watch;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The common queries and watches on the folder form. */
class FolderQueryTest extends QuerySuite {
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

    @Test
    void openWatchesAreLimited() throws Exception {
        Directory view = join().directory;
        Watch first = view.watch(ALL);
        for (int open = 1; open < 4096; open++) {
            view.watch(ALL);
        }
        assertRefused(() -> view.watch(ALL), "4096");
        first.close();
        view.watch(ALL);
    }

    @Test
    void aWatchNeedsNoNotificationFromTheFileSystem() throws Exception {
        Member member = join();
        Mirror mirror = new Mirror();
        Feed feed = new FolderFeed(new ClusterFolder(root, CLUSTER), mirror, _ -> FolderHints.none());
        try (Watch watch = new Watches(mirror, feed).open(ALL)) {
            Address address = member.bind("name");
            assertNext(watch, ARRIVED, address);
            member.directory.setAttributes("name", address, Map.of("k", "v"));
            assertNext(watch, CHANGED, address);
            member.directory.unbind("name", address);
            assertNext(watch, LEFT, address);
        }
    }
}
