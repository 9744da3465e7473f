package io.tocl.registry;

import io.tocl.ToclException;
import io.tocl.os.Entropy;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;

/** The folder that a user's processes share when {@code tocl.directory} is not set. */
final class DefaultFolder {
    private static final String CURE = "set tocl.directory to a folder of your own";

    private DefaultFolder() {}

    /** Makes or checks {@code tocl-USER} in {@code temporary}, where other users may have been first. */
    static Path in(Path temporary) {
        // A new file's owner says who we are; user.name is "?" for every user without a password entry.
        Path probe = temporary.resolve("tocl-probe-" + FileNames.ofId(Entropy.id()));
        try {
            PrivateFiles.createFile(probe);
            Path folder = temporary.resolve(
                    "tocl-" + FileNames.ofText(Files.getOwner(probe).getName()));
            if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
                PrivateFiles.createFolders(folder);
            }
            if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                    || !PrivateFiles.sameOwner(folder, probe)
                    || othersCanWrite(folder)) {
                throw new ToclException(OneLine.quote(folder)
                        + " is not a folder that only this user can change; remove it, or " + CURE);
            }
            return folder;
        } catch (IOException e) {
            throw new ToclException(
                    "cannot make a folder in " + OneLine.quote(temporary) + " (" + OneLine.escape(e) + "); " + CURE, e);
        } finally {
            PrivateFiles.tryDelete(probe);
        }
    }

    private static boolean othersCanWrite(Path folder) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(folder, PosixFileAttributeView.class);
        if (view == null) {
            return false;
        }
        Set<PosixFilePermission> mode = view.readAttributes().permissions();
        return mode.contains(PosixFilePermission.GROUP_WRITE) || mode.contains(PosixFilePermission.OTHERS_WRITE);
    }
}
