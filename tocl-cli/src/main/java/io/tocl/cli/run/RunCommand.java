package io.tocl.cli.run;

import io.tocl.cli.Commands;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Units;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Works out what runs where, and starts it. */
@Command(
        name = "run",
        description = "Starts a program as several processes, here or over ssh.",
        modelTransformer = Commands.OptionsComeFirst.class)
public final class RunCommand implements Callable<Integer> {
    /** The script sets it, so that programs get the library without the command's own dependencies. */
    private static final String LIBRARY = "io.tocl.cli.library";

    private static final int MAX_RANKS = 100_000;

    @Option(
            names = {"-n", "-np"},
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many processes. Default: one for each slot.")
    @Nullable
    Integer count;

    @Option(
            names = {"--hosts", "--hostfile"},
            paramLabel = "FILE",
            description = "Lines of '[user@]host [slots=N] [max_slots=N]'.")
    @Nullable
    Path hostFile;

    @Option(
            names = {"--class-path", "-cp"},
            paramLabel = "PATH",
            description = "What the program needs beside ToCL. Default: '.'.")
    String classPath = ".";

    @Option(names = "--ssh-config", paramLabel = "FILE", description = "Read by ssh in place of ~/.ssh/config.")
    @Nullable
    Path sshConfig;

    @Parameters(index = "0", paramLabel = "PROGRAM", description = "A class, a .jar file or a .java file.")
    String program = "";

    @Parameters(index = "1..*", paramLabel = "ARGUMENT", description = "For the program, as typed.")
    List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() throws InterruptedException {
        HostFile hosts = hostFile == null ? HostFile.local() : HostFile.read(hostFile);
        int ranks = count == null ? hosts.slots() : count;
        if (ranks < 1 || ranks > MAX_RANKS) {
            throw new Misuse("a run has 1 to " + MAX_RANKS + " processes, not " + ranks);
        }
        Map<String, List<Integer>> placed = hosts.place(ranks);
        List<String> command = programCommand();
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.keySet().removeIf(name -> !name.startsWith("TOCL_") || name.equals("TOCL_HOST"));
        environment.put("TOCL_RANKS", Integer.toString(ranks));
        String folder = Path.of("").toAbsolutePath().toString();

        Launch launch = new Launch(placed.size());
        Runtime.getRuntime().addShutdownHook(new Thread(launch::stop));
        placed.forEach(
                (host, own) -> launch.start(host, agentCommand(host), new Job(folder, environment, command, own)));
        return launch.await();
    }

    private List<String> programCommand() {
        String path =
                System.getProperty(LIBRARY, System.getProperty("java.class.path")) + File.pathSeparator + classPath;
        String main = program;
        if (program.endsWith(".jar") || program.endsWith(".java")) {
            if (!Files.isRegularFile(Path.of(program))) {
                throw new Misuse("no such file: " + program);
            }
            main = Path.of(program).toAbsolutePath().toString();
        } else if (!program.matches("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}.]*")) {
            throw new Misuse(program + " is no class name, .jar file or .java file");
        }
        if (program.endsWith(".jar")) {
            path += File.pathSeparator + main;
            main = mainClassOfJar();
        }
        List<String> command = new ArrayList<>(List.of(java()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.removeIf(option -> option.startsWith("-D" + LIBRARY + '='));
        command.addAll(List.of("-cp", path, main));
        command.addAll(arguments);
        return command;
    }

    private String mainClassOfJar() {
        try (JarFile jar = new JarFile(program)) {
            Manifest manifest = jar.getManifest();
            String main = manifest == null ? null : manifest.getMainAttributes().getValue(Attributes.Name.MAIN_CLASS);
            if (main == null) {
                throw new Misuse(
                        program + " names no Main-Class; give it as --class-path, and the class as the program");
            }
            return main.strip();
        } catch (IOException e) {
            throw new Misuse(program + " is no jar file (" + e.getMessage() + ")");
        }
    }

    private List<String> agentCommand(String host) {
        List<String> agent = List.of(
                java(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Agent.class.getName());
        if (host.equals(HostFile.LOCAL)) {
            return agent;
        }
        List<String> ssh = new ArrayList<>(List.of("ssh", "-T", "-o", "BatchMode=yes", "-o", "ServerAliveInterval=15"));
        if (sshConfig != null) {
            ssh.addAll(List.of("-F", sshConfig.toString()));
        }
        // A login over ssh often has no locale, and Java would then garble arguments that are not ASCII.
        ssh.addAll(List.of(
                "--",
                host,
                agent.stream()
                        .map(word -> "'" + word.replace("'", "'\\''") + "'")
                        .collect(Collectors.joining(" ", "exec env LC_ALL=C.UTF-8 ", ""))));
        return ssh;
    }

    private static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }
}
