package io.tocl.checks;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.tocl.cli.Menu;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import picocli.CommandLine.Model.CommandSpec;

/** What programs may rely on, as the code has it now. */
final class Exported {
    static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.tocl");

    private static final Set<String> PACKAGES =
            Set.of("io.tocl", "io.tocl.rpc", "io.tocl.group", "io.tocl.window", "io.tocl.durable");

    private Exported() {}

    /** Returns the names of the exported types, sorted. */
    static List<String> types() {
        return CODE.stream()
                .filter(type -> PACKAGES.contains(type.getPackageName()) && isVisible(type))
                .map(JavaClass::getName)
                .sorted()
                .toList();
    }

    /** Returns a jar of some classes, which is the same for the same classes. */
    static byte[] jarOf(List<String> types) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream jar = new ZipOutputStream(bytes)) {
            for (String type : types) {
                ZipEntry entry = new ZipEntry(type.replace('.', '/') + ".class");
                entry.setTimeLocal(LocalDateTime.of(2026, 1, 1, 0, 0));
                jar.putNextEntry(entry);
                try (InputStream in = Exported.class.getResourceAsStream('/' + entry.getName())) {
                    in.transferTo(jar);
                }
            }
        }
        return bytes.toByteArray();
    }

    /** Returns a line for each setting, command and option, sorted. */
    static Set<String> names() {
        Set<String> names = new TreeSet<>();
        CODE.get("io.tocl.runtime.settings.Key")
                .getEnumConstants()
                .forEach(key ->
                        names.add("tocl." + key.name().toLowerCase(Locale.ROOT).replace('_', '.')));
        addCommand("tocl", specOf("io.tocl.cli.Main"), names);
        addCommand("tocl search", specOf("io.tocl.samples.search.SearchCommand"), names);
        return names;
    }

    private static boolean isVisible(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(Exported::isVisible).orElse(true);
    }

    private static CommandSpec specOf(String type) {
        return Menu.parserOf(CODE.get(type).reflect(), List.of()).getCommandSpec();
    }

    private static void addCommand(String words, CommandSpec command, Set<String> names) {
        names.add(words);
        command.options().stream()
                .filter(option -> !option.hidden())
                .flatMap(option -> List.of(option.names()).stream())
                .forEach(option -> names.add(words + ' ' + option));
        command.subcommands().forEach((word, below) -> {
            if (!below.getCommandSpec().usageMessage().hidden()) {
                addCommand(words + ' ' + word, below.getCommandSpec(), names);
            }
        });
    }
}
