package io.tocl.cli;

import io.tocl.cli.bench.BenchCommand;
import io.tocl.cli.demo.DemoCommand;
import io.tocl.cli.inspect.DoctorCommand;
import io.tocl.cli.inspect.PsCommand;
import io.tocl.cli.inspect.TopCommand;
import io.tocl.cli.journal.JournalCommand;
import io.tocl.cli.lab.LabCommand;
import io.tocl.cli.pipe.RecvCommand;
import io.tocl.cli.pipe.SendCommand;
import io.tocl.cli.plot.PlotCommand;
import io.tocl.cli.run.RunCommand;
import io.tocl.cli.soak.SoakCommand;
import java.util.List;
import java.util.Objects;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;

/** The {@code tocl} command. */
@Command(
        name = "tocl",
        description = "Messaging between threads, across processes and hosts.",
        versionProvider = Main.Version.class)
public final class Main implements Menu {
    @Option(names = "--version", versionHelp = true, description = "Shows the version.")
    boolean version;

    private Main() {}

    @Override
    public List<Class<?>> subcommands() {
        return List.of(
                DemoCommand.class,
                RunCommand.class,
                PsCommand.class,
                TopCommand.class,
                DoctorCommand.class,
                SendCommand.class,
                RecvCommand.class,
                BenchCommand.class,
                LabCommand.class,
                SoakCommand.class,
                JournalCommand.class,
                PlotCommand.class,
                Search.class,
                Classpath.class,
                Completion.class);
    }

    /** Runs the command and exits. */
    public static void main(String[] arguments) {
        System.exit(Commands.execute(new Main(), arguments));
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "tocl " + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unpackaged")
            };
        }
    }

    @Command(name = "completion", description = "Prints the script that completes these commands in bash and zsh.")
    static final class Completion implements Runnable {
        @Override
        public void run() {
            System.out.print(AutoComplete.bash("tocl", Menu.parserOf(new Main(), List.of())));
        }
    }

    /** Here for the help alone: the script starts the sample, which has a class path of its own. */
    @Command(name = "search", description = "Searches the files of a folder with several shard processes.")
    static final class Search implements Runnable {
        @Override
        public void run() {
            throw new Commands.Misuse("run 'tocl search' through the tocl script, with its options after that word");
        }
    }

    /** Here for the help alone: the script answers this command, since only it knows the build. */
    @Command(name = "classpath", description = "Prints the class path of the library.")
    static final class Classpath implements Runnable {
        @Override
        public void run() {
            throw new Commands.Misuse("run 'tocl classpath' through the tocl script, with no options");
        }
    }
}
