package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;

/** The program around a page's Java fragments. It declares what they take for granted, and checks what they did. */
final class Frame {
    private static final String FILE = "Examples.java";
    private static final Pattern SLOT = Pattern.compile("(?m)// example \\d+$");
    private static final Pattern PACKAGE = Pattern.compile("(?m)^package (.*);");

    private Frame() {}

    /** Puts each fragment in the place of its line {@code // example N}. */
    static String fill(String frame, List<Example> fragments) {
        String source = frame;
        for (int i = 0; i < fragments.size(); i++) {
            String slot = "// example " + (i + 1) + "\n";
            if (!source.contains(slot)) {
                throw new AssertionError(
                        fragments.get(i).place() + ": nothing runs this; " + FILE + " needs the line " + slot);
            }
            source = source.replace(slot, fragments.get(i).code());
        }
        assertThat(SLOT.matcher(source).results().map(slot -> slot.group()))
                .as("the lines of %s for which the page has no example", FILE)
                .isEmpty();
        return source;
    }

    /** Compiles a page's fragments together, and returns the name of their main class. */
    static String compile(Page page, Path classes) throws IOException {
        Path frame = page.scene().resolve(FILE);
        assertThat(frame).as("the frame for the Java of %s", page).exists();
        String source = fill(Files.readString(frame), page.examples("java"));
        Path file = Files.writeString(Files.createDirectories(classes).resolve(FILE), source);

        StringWriter errors = new StringWriter();
        PrintWriter out = new PrintWriter(errors, true);
        int exitCode = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(out, out, "-proc:none", "-cp", Terminal.CLASS_PATH, "-d", classes.toString(), file.toString());
        assertThat(exitCode).as("%s: %s", page, errors).isZero();
        return PACKAGE.matcher(source)
                .results()
                .map(line -> line.group(1) + ".Examples")
                .findFirst()
                .orElse("Examples");
    }
}
