package io.tocl.registry;

import java.nio.file.Path;

/** The directory in a folder. */
final class FolderForm implements Form {
    @Override
    public Directory open(String place, String cluster) {
        return FolderDirectory.open(Path.of(place), cluster, null);
    }
}
