package io.tocl.samples.search;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.samples.search.Protocol.Engine;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The command {@code tocl search}: starts the shards and the front end, and answers one query or serves many. */
@Command(
        name = "tocl search",
        description = "Searches the files of a folder with several shard processes.",
        sortOptions = false,
        showDefaultValues = true)
public final class SearchCommand implements Callable<Integer> {
    private static final int MAX_SHARDS = 64;
    private static final int MAX_SECONDS = 86_400;

    @Parameters(
            index = "0",
            paramLabel = "FOLDER",
            description = "Is searched with its subfolders.",
            showDefaultValue = Visibility.NEVER)
    Path folder = Path.of("");

    @Parameters(
            index = "1..*",
            paramLabel = "QUERY",
            description = "In Lucene's syntax, as in '+push \"flow control\"'.",
            showDefaultValue = Visibility.NEVER)
    List<String> words = new ArrayList<>();

    @Option(names = "--shards", paramLabel = "N", description = "How many shard processes to start.")
    int shards = 3;

    @Option(names = "--top", paramLabel = "N", description = "How many hits to give.")
    int top = 10;

    @Option(names = "--json", description = "Prints the result as JSON.")
    boolean json;

    @Option(names = "--serve", description = "Answers GET /search?q=QUERY on 127.0.0.1 until it is stopped.")
    boolean serve;

    @Option(names = "--port", paramLabel = "N", description = "The port for --serve; 0 takes a free one.")
    int port;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long a shard may take to answer.")
    int timeoutSeconds = 10;

    @Option(
            names = "--restart-delay",
            paramLabel = "SECONDS",
            description = "The pause before a dead shard starts again.")
    int restartDelaySeconds = 3;

    @Option(names = "--stacktrace", description = "Shows where an error came from.")
    boolean stacktrace;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private final Map<String, String> settings;
    private final Terminal terminal;

    private SearchCommand(Map<String, String> settings, Terminal terminal) {
        this.settings = settings;
        this.terminal = terminal;
    }

    /** Runs the command and exits. */
    public static void main(String[] arguments) {
        Terminal terminal = new Terminal(
                new PrintWriter(System.out, true, System.out.charset()),
                new PrintWriter(System.err, true, System.err.charset()));
        // On Ctrl-C, stop keeping the shards, whose end is then no failure.
        Runtime.getRuntime().addShutdownHook(new Thread(Thread.currentThread()::interrupt));
        System.exit(execute(Map.of(), terminal, arguments));
    }

    /** Returns the exit code: 0, 1 for a failure or a partial result, or 2 for misuse. An interrupt ends a server. */
    static int execute(Map<String, String> settings, Terminal terminal, String... arguments) {
        SearchCommand command = new SearchCommand(settings, terminal);
        return new CommandLine(command)
                .setOut(terminal.out())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((misuse, _) -> {
                    terminal.log(misuse.getMessage() + "; see 'tocl search --help'");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, _, _) -> command.report(failure))
                .execute(arguments);
    }

    @Override
    public Integer call() throws IOException, InterruptedException, MalformedQueryException {
        check();
        try (HttpApi http = serve ? new HttpApi(port) : null;
                Tocl tocl = Tocl.join("search", settings)) {
            return run(tocl, http);
        }
    }

    private int run(Tocl tocl, @Nullable HttpApi http)
            throws IOException, InterruptedException, MalformedQueryException {
        Engine engine = new Engine(Long.toHexString(tocl.address().process()), shards);
        Duration restartDelay = Duration.ofSeconds(restartDelaySeconds);
        try (ShardKeeper keeper = new ShardKeeper(tocl, engine, folder.toRealPath(), restartDelay, terminal::log);
                FrontEnd frontEnd = new FrontEnd(tocl, engine, Duration.ofSeconds(timeoutSeconds))) {
            int serving = keeper.awaitStart();
            if (serving == 0) {
                throw new ToclException("no shard could start");
            }
            frontEnd.awaitShards(serving);
            int exitCode = words.isEmpty() ? ExitCode.OK : answer(frontEnd);
            if (http != null) {
                terminal.print(http.start(frontEnd, top) + "?q=QUERY");
                Thread.sleep(Long.MAX_VALUE);
            }
            return exitCode;
        }
    }

    private int answer(FrontEnd frontEnd) throws InterruptedException, MalformedQueryException {
        Result result = frontEnd.search(String.join(" ", words), top);
        if (json) {
            terminal.printJson(result);
        } else {
            terminal.print(result);
        }
        return result.partial() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    /** Finds the user's mistakes before the long work of indexing. */
    private void check() throws MalformedQueryException {
        checkRange("--shards", shards, 1, MAX_SHARDS);
        checkRange("--top", top, 1, FrontEnd.MAX_TOP);
        checkRange("--port", port, 0, 65_535);
        checkRange("--timeout", timeoutSeconds, 1, MAX_SECONDS);
        checkRange("--restart-delay", restartDelaySeconds, 1, MAX_SECONDS);
        require(serve || port == 0, "--port needs --serve");
        require(Files.exists(folder), "there is no folder '" + folder + "'");
        require(Files.isDirectory(folder), "'" + folder + "' is not a folder");
        require(Files.isReadable(folder), "the folder '" + folder + "' is not readable");
        require(serve || !words.isEmpty(), "give a QUERY, or --serve");
        if (!words.isEmpty()) {
            Queries.parse(String.join(" ", words));
        }
    }

    private void checkRange(String option, int value, int least, int most) {
        require(value >= least && value <= most, option + " must be from " + least + " to " + most + ", not " + value);
    }

    private void require(boolean condition, String misuse) {
        if (!condition) {
            throw new ParameterException(new CommandLine(this), misuse);
        }
    }

    private int report(Exception failure) {
        if (!(failure instanceof InterruptedException)) {
            terminal.log(failure.getMessage() != null ? failure.getMessage() : failure.toString());
        }
        if (stacktrace) {
            failure.printStackTrace(terminal.err());
        }
        return failure instanceof MalformedQueryException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }
}
