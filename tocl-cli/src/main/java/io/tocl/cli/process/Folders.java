package io.tocl.cli.process;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** Removes scratch folders. */
public final class Folders {
    private Folders() {}

    /** Deletes as much of a tree as it can, while other processes may do the same. Tells whether it is gone. */
    public static boolean delete(Path tree) {
        File file = tree.toFile();
        File[] entries = Files.isSymbolicLink(tree) ? null : file.listFiles();
        if (entries != null) {
            for (File entry : entries) {
                delete(entry.toPath());
            }
        }
        return file.delete() || !file.exists();
    }
}
