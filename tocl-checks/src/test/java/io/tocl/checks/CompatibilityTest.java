package io.tocl.checks;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Watch;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/**
 * Holds the exported types, the settings and the commands to the baseline. With {@code -Dbaseline=extend} it takes
 * additions into the baseline; nothing takes anything out.
 */
class CompatibilityTest {
    private static final Path TYPES = Path.of("baseline/api.jar");
    private static final Path NAMES = Path.of("baseline/names.txt");
    private static final boolean EXTEND = "extend".equals(System.getProperty("baseline"));
    private static final String ADDED = "additions, which -Dbaseline=extend keeps for good";

    @Test
    void typesStayCompatibleInSourceAndBinary() throws IOException {
        byte[] now = Exported.jarOf(Exported.types());

        assertThat(typesThat(CompatibilityTest::isBroken, Files.readAllBytes(TYPES), now))
                .as("types that would break programs")
                .isEmpty();
        if (EXTEND) {
            Files.write(TYPES, now);
        }
        assertThat(typesThat(CompatibilityTest::isChanged, Files.readAllBytes(TYPES), now))
                .as(ADDED)
                .isEmpty();
    }

    @Test
    void settingsCommandsAndOptionsStay() throws IOException {
        assertThat(Files.readAllLines(NAMES))
                .filteredOn(Predicate.not(Exported.names()::contains))
                .as("names that are gone")
                .isEmpty();
        if (EXTEND) {
            Files.write(NAMES, Exported.names());
        }
        assertThat(Exported.names())
                .filteredOn(Predicate.not(Files.readAllLines(NAMES)::contains))
                .as(ADDED)
                .isEmpty();
    }

    @Test
    void aTypeThatIsGoneCountsAsABreakAndANewOneAsAnAddition() throws IOException {
        String watch = Watch.class.getName();
        byte[] all = Exported.jarOf(Exported.types());
        byte[] fewer = Exported.jarOf(
                Exported.types().stream().filter(type -> !type.equals(watch)).toList());

        assertThat(typesThat(CompatibilityTest::isBroken, all, fewer)).containsExactly(watch);
        assertThat(typesThat(CompatibilityTest::isBroken, fewer, all)).isEmpty();
        assertThat(typesThat(CompatibilityTest::isChanged, fewer, all)).containsExactly(watch);
    }

    private static boolean isBroken(JApiClass type) {
        return !type.isBinaryCompatible() || !type.isSourceCompatible();
    }

    private static boolean isChanged(JApiClass type) {
        return type.getChangeStatus() != JApiChangeStatus.UNCHANGED;
    }

    private static List<String> typesThat(Predicate<JApiClass> chosen, byte[] before, byte[] after) {
        return new JarArchiveComparator(new JarArchiveComparatorOptions())
                        .compare(
                                new JApiCmpArchive(before, "baseline", "api.jar"),
                                new JApiCmpArchive(after, "now", "api.jar"))
                        .stream()
                        .filter(chosen)
                        .map(JApiClass::getFullyQualifiedName)
                        .toList();
    }
}
