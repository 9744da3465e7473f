package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.benchmarks.Compare;
import io.tocl.cli.Commands;
import io.tocl.cli.Main;
import io.tocl.cli.Menu;
import io.tocl.samples.search.SearchCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** Checks command lines without running them. Any thread may call. */
final class CommandLines {
    private static final String GOALS = "clean|compile|test|package|verify|install|spotless:(apply|check)";
    private static final Map<String, String> LEAST_WORK =
            Map.of("--rounds", "1", "--warmup", "10ms", "--round-time", "20ms");

    private final String rows;

    /** Takes what {@code benchmarks/compare --list} prints. */
    CommandLines(String rows) {
        this.rows = rows.toLowerCase(Locale.ROOT);
    }

    /** Throws unless the program, which is the first word, would take the others. */
    void check(List<String> words) throws Exception {
        List<String> arguments = words.subList(1, words.size());
        switch (words.getFirst()) {
            case "tocl" -> checkTocl(arguments);
            case "compare" -> checkCompare(arguments);
            case "build" -> checkBuild(arguments);
            case "apt-get" -> checkPackages(arguments);
            default -> throw new AssertionError("no parser for " + words);
        }
    }

    /** Returns the arguments of a {@code tocl bench}, with the least work wherever they leave the choice. */
    static List<String> shortened(List<String> arguments) throws Exception {
        ParseResult method =
                parse(Main.class, arguments).asCommandLineList().getLast().getParseResult();
        List<String> shortened = new ArrayList<>(arguments);
        LEAST_WORK.forEach((option, value) -> {
            if (method.commandSpec().findOption(option) != null && !method.hasMatchedOption(option)) {
                shortened.add(option + "=" + value);
            }
        });
        return shortened;
    }

    /** Parses with the real command's own options and converters. */
    private static ParseResult parse(Class<?> command, List<String> arguments) throws Exception {
        return Menu.parserOf(command, arguments)
                .addMixin("common", CommandLine.defaultFactory().create(Commands.class))
                .setExpandAtFiles(false)
                .parseArgs(arguments.toArray(String[]::new));
    }

    private static void checkTocl(List<String> arguments) throws Exception {
        if (arguments.getFirst().equals("search")) {
            new CommandLine(SearchCommand.class)
                    .parseArgs(arguments.stream().skip(1).toArray(String[]::new));
        } else {
            parse(Main.class, arguments);
        }
    }

    private void checkCompare(List<String> arguments) throws Exception {
        ParseResult parsed = parse(Compare.class, arguments);
        if (!parsed.hasMatchedOption("--sweep")) {
            for (String filter : parsed.matchedPositionalValue(0, List.<String>of())) {
                assertThat(rows).contains(filter.toLowerCase(Locale.ROOT));
            }
        }
    }

    /** Maven only warns of a profile that does not exist, and this build passes if no test has the name. */
    private static void checkBuild(List<String> arguments) throws IOException {
        String previous = "";
        for (String word : arguments) {
            if (previous.equals("-pl")) {
                for (String module : word.split(",", -1)) {
                    assertThat(Terminal.ROOT.resolve(module).resolve("pom.xml")).exists();
                }
            } else if (word.startsWith("-P")) {
                assertThat(Sources.named("pom.xml").stream().map(Sources::read))
                        .as("a POM with the profile of %s", word)
                        .anyMatch(pom -> pom.contains("<id>" + word.substring(2) + "</id>"));
            } else if (word.startsWith("-Dtest=")) {
                for (String test : word.replaceAll("^-Dtest=|#.*", "").split(",", -1)) {
                    assertThat(Sources.named(test + ".java")).as(word).isNotEmpty();
                }
            } else {
                assertThat(word).matches(GOALS + "|-D.+|-pl|-am|-q");
            }
            previous = word;
        }
    }

    /** CI installs its packages for real. */
    private static void checkPackages(List<String> arguments) throws IOException {
        assertThat(Files.readString(Terminal.ROOT.resolve(".ci/run")).split("[\\s()]+", -1))
                .containsAll(arguments);
    }
}
