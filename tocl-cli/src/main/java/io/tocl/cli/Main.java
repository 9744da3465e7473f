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
import picocli.CommandLine.Command;

/** The {@code tocl} command. */
@Command(
        name = "tocl",
        description = "Messaging between threads, across processes and hosts.",
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            PsCommand.class,
            TopCommand.class,
            DoctorCommand.class,
            SendCommand.class,
            RecvCommand.class,
            BenchCommand.class,
            LabCommand.class,
            JournalCommand.class,
            PlotCommand.class,
            Main.Classpath.class
        })
public final class Main {
    private Main() {}

    /** Runs the command and exits. */
    public static void main(String[] arguments) {
        System.exit(Commands.execute(new Main(), arguments));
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
