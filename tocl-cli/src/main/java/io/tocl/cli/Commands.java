package io.tocl.cli;

import io.tocl.cli.process.Failure;
import io.tocl.cli.text.Table;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a command by the rules that all share: an error is one line, and the exit code is 0, 1 or 2 for misuse. */
public final class Commands {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @Option(names = "--stacktrace", scope = ScopeType.INHERIT, description = "Shows where an error came from.")
    boolean stacktrace;

    private Commands() {}

    /** Runs a picocli command and returns its exit code. */
    public static int execute(Object command, String... arguments) {
        Commands common = new Commands();
        CommandLine line = Menu.parserOf(command, List.of(arguments)).addMixin("common", common);
        String name = line.getCommandName();
        return line.setExpandAtFiles(false)
                .setParameterExceptionHandler((misuse, _) -> {
                    complain(name, explain(misuse));
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, _, _) -> {
                    // After Ctrl-C, a failure only says that the exit has closed what the command was using.
                    if (!isExiting()) {
                        complain(name, Failure.describe(failure));
                    }
                    if (common.stacktrace) {
                        failure.printStackTrace(line.getErr());
                    }
                    return failure instanceof Misuse ? ExitCode.USAGE : ExitCode.SOFTWARE;
                })
                .execute(arguments);
    }

    /** Prints one line on standard error. */
    public static void complain(String command, String message) {
        System.err.println(command + ": " + Table.printable(message));
    }

    private static boolean isExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    private static String explain(ParameterException misuse) {
        if (misuse instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            return misuse.getMessage() + "; did you mean "
                    + unmatched.getSuggestions().getFirst() + "?";
        }
        String message = String.valueOf(misuse.getMessage()).replace("option option", "option"); // picocli's slip
        return message + "; see '" + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    }

    /** For a command that runs a program: leaves all that follows the program's name to the program. */
    public static final class OptionsComeFirst implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec spec) {
            spec.parser().stopAtPositional(true);
            return spec;
        }
    }

    /** The arguments are well formed, but ask for something that cannot be done. */
    public static final class Misuse extends Failure {
        private static final long serialVersionUID = 1;

        /** Makes one whose message says what to change. */
        public Misuse(String message) {
            super(message);
        }
    }
}
