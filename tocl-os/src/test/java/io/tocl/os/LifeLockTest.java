package io.tocl.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, disabledReason = "it reads /proc/locks")
class LifeLockTest {
    /** As in a server with two applications that each bring ToCL. */
    @Test
    void aTestFromAnotherClassLoaderLeavesTheLockInPlace(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("life");
        URL classes = LifeLock.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, null)) {
            Method isHeld = loader.loadClass(LifeLock.class.getName()).getMethod("isHeld", Path.class);
            try (LifeLock _ = LifeLock.acquire(file)) {
                assertThat(isHeld.invoke(null, file)).isEqualTo(true);
                assertThat(isHeld.invoke(null, file)).isEqualTo(true);
                assertLockedInTheSystem(file);
            }
            assertThat(isHeld.invoke(null, file)).isEqualTo(false);
        }
    }

    private static void assertLockedInTheSystem(Path file) throws IOException {
        String inode = ":" + Files.getAttribute(file, "unix:ino") + " ";
        assertThat(Files.readAllLines(Path.of("/proc/locks")))
                .anyMatch(lock -> lock.contains("WRITE") && lock.contains(inode));
    }
}
