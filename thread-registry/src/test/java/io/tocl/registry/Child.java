package io.tocl.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.ToclException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A member in a JVM of its own, which obeys one command a line and ends with its input. For one thread. */
final class Child {
    private static final int PATIENCE_S = 60;

    private final Process process;
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private final long id;

    Child(Form form, String place, String cluster) throws IOException, InterruptedException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dslf4j.internal.verbosity=ERROR",
                        "-XX:-UsePerfData",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        form.getClass().getName(),
                        place,
                        cluster)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Thread.ofPlatform()
                .daemon()
                .start(() -> process.inputReader(UTF_8).lines().forEach(answers::add));
        id = Long.parseLong(answer());
    }

    public static void main(String[] arguments) throws Exception {
        Form form = Class.forName(arguments[0])
                .asSubclass(Form.class)
                .getDeclaredConstructor()
                .newInstance();
        Member member = new Member(form.open(arguments[1], arguments[2]));
        System.out.println(member.id());
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            String[] words = line.split(" ", 2);
            try {
                System.out.println(obey(member, words[0], words[words.length - 1]));
            } catch (ToclException e) {
                System.out.println("refused: " + e.getMessage());
            }
        }
        member.directory.close();
    }

    private static Object obey(Member member, String verb, String object) {
        switch (verb) {
            case "bind" -> {
                return member.bind(object);
            }
            case "gone" -> {
                return member.directory.isGone(Long.parseLong(object));
            }
            case "fill" -> {
                for (int i = Integer.parseInt(object); i > 0; i--) {
                    member.bind("name-" + i);
                }
            }
            case "sweep" -> member.directory.sweep();
            case "churn" -> Thread.ofPlatform().daemon().start(() -> churn(member, object));
            default -> throw new IllegalArgumentException(verb);
        }
        return "done";
    }

    private static void churn(Member member, String name) {
        while (true) {
            member.directory.unbind(name, member.bind(name));
            member.directory.sweep();
        }
    }

    long id() {
        return id;
    }

    long pid() {
        return process.pid();
    }

    void tell(String command) throws IOException {
        process.getOutputStream().write((command + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    String answer() throws InterruptedException {
        String answer = answers.poll(PATIENCE_S, SECONDS);
        assertThat(answer).as("the child's answer").isNotNull();
        return answer;
    }

    String ask(String command) throws IOException, InterruptedException {
        tell(command);
        return answer();
    }

    Address bind(String name) throws IOException, InterruptedException {
        return Address.parse(ask("bind " + name));
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("kill", "-" + name, Long.toString(pid()))
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Sends SIGKILL and waits for the end. */
    void kill() throws InterruptedException {
        process.toHandle().destroyForcibly();
        assertThat(process.waitFor(PATIENCE_S, SECONDS)).as("the child ended").isTrue();
    }
}
