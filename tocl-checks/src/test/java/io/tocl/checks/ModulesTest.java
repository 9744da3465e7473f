package io.tocl.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import java.io.ObjectInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which module may use what. */
class ModulesTest {
    /** The packages of each module, from the top down. */
    private static final List<List<String>> MODULES = List.of(
            List.of("io.tocl.samples.."),
            List.of("io.tocl.benchmarks.."),
            List.of("io.tocl.cli.."),
            List.of("io.tocl.rpc..", "io.tocl.group..", "io.tocl.window..", "io.tocl.patterns.."),
            List.of("io.tocl.durable.."),
            List.of("io.tocl.zookeeper.."),
            List.of("io.tocl.runtime.."),
            List.of("io.tocl.pushpull.."),
            List.of("io.tocl.rail.."),
            List.of("io.tocl.fragmenter.."),
            List.of("io.tocl.shm.."),
            List.of("io.tocl.registry.."),
            List.of("io.tocl.os.."),
            List.of("io.tocl", "io.tocl.spi.."));

    private static final JavaClasses CODE = Exported.CODE;

    @Test
    void everyClassBelongsToAModuleOfTheList() {
        classes().should().resideInAnyPackage(packagesAbove(MODULES.size())).check(CODE);
    }

    @Test
    void dependenciesPointDown() {
        for (int module = 1; module < MODULES.size(); module++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(MODULES.get(module).toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesAbove(module))
                    .check(CODE);
        }
    }

    @Test
    void samplesUseThePublicApiAlone() {
        classes()
                .that()
                .resideInAPackage("io.tocl.samples..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.tocl",
                        "io.tocl.rpc",
                        "io.tocl.group",
                        "io.tocl.window",
                        "io.tocl.samples..",
                        "java..",
                        "com.sun.net.httpserver",
                        "org.jspecify..",
                        "org.apache.lucene..",
                        "picocli",
                        "tools.jackson..")
                .check(CODE);
    }

    @Test
    void onlyTheSearchSampleUsesLucene() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.tocl.samples.search")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.lucene..")
                .check(CODE);
    }

    @Test
    void theProtocolAndTheFragmenterHaveNoIoClockOrThread() {
        noClasses()
                .that()
                .resideInAnyPackage("io.tocl.pushpull..", "io.tocl.fragmenter..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.net..",
                        "java.nio.channels..",
                        "java.nio.file..",
                        "java.util.concurrent",
                        "java.util.concurrent.locks")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CODE);
    }

    @Test
    void onlyItsRailAndTheBenchmarksUseAeron() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.tocl.rail.aeron..", "io.tocl.benchmarks..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.aeron..", "org.agrona..")
                .check(CODE);
    }

    @Test
    void nothingIsDeserialized() {
        assertThat(CODE).isNotEmpty();
        noClasses()
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ObjectInputStream.class)
                .check(CODE);
    }

    private static String[] packagesAbove(int module) {
        return MODULES.subList(0, module).stream().flatMap(List::stream).toArray(String[]::new);
    }
}
