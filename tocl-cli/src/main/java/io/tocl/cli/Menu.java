package io.tocl.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * A command with many subcommands. Those that an annotation lists, picocli reads all of at each start, which takes
 * longer than most of them run. Of these it reads only the one that is called.
 */
public interface Menu {
    /** Returns the subcommands, in the order of the help. */
    List<Class<?>> subcommands();

    /**
     * Returns a parser that is fit for these arguments. For none, it has every subcommand.
     *
     * @param command a picocli command, or its class
     */
    static CommandLine parserOf(Object command, List<String> arguments) {
        CommandLine parser = new CommandLine(command);
        if (Menu.class.isAssignableFrom(command instanceof Class<?> given ? given : command.getClass())) {
            Menu menu = parser.getCommand();
            String word = arguments.isEmpty() ? "" : arguments.getFirst();
            List<Class<?>> called = menu.subcommands().stream()
                    .filter(type -> type.getAnnotation(Command.class).name().equals(word))
                    .toList();
            if (called.isEmpty()) {
                menu.subcommands().forEach(type -> parser.addSubcommand(parserOf(type, List.of())));
            } else {
                parser.addSubcommand(parserOf(called.getFirst(), arguments.subList(1, arguments.size())));
            }
        }
        return parser;
    }
}
