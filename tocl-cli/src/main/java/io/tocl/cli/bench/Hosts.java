package io.tocl.cli.bench;

import com.fasterxml.jackson.annotation.JsonValue;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Programs;
import io.tocl.cli.process.Ssh;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Real machines that hold the ends of a trial: the first has the leader, and the followers take the others in turn. */
record Hosts(List<String> names, @Nullable Path sshConfig) {
    private static final String LOCAL = "localhost";
    private static final Duration LOGIN_PATIENCE = Duration.ofSeconds(60);

    Hosts {
        if (names.size() < 2 || !names.stream().allMatch(name -> name.matches("(\\w[\\w.-]*@)?[\\w:][\\w.:%-]*"))) {
            throw new Misuse("--hosts takes two or more of [user@]host, as in localhost,node2");
        }
    }

    /** Returns the index of the machine that holds a rank. */
    int indexOf(int rank) {
        return rank % names.size();
    }

    /** Changes a program so that it runs on the machine of a rank. Returns it. */
    ProcessBuilder place(int rank, ProcessBuilder program) {
        String name = names.get(indexOf(rank));
        return name.equals(LOCAL) ? program : program.command(Ssh.command(name, sshConfig, program.command()));
    }

    /** Asks each other machine what it is, which also shows early whether it can run ToCL. */
    Map<String, Machine> describe() throws InterruptedException {
        Map<String, Machine> machines = new LinkedHashMap<>();
        for (int rank = 0; rank < names.size(); rank++) {
            if (!names.get(rank).equals(LOCAL)) {
                machines.put(names.get(rank), describe(rank));
            }
        }
        return machines;
    }

    private Machine describe(int rank) throws InterruptedException {
        Programs.require("ssh", "openssh-client");
        try (Crew crew = new Crew()) {
            Child probe = crew.startMember("ssh", Machine.class, Map.of(), Map.of(), program -> place(rank, program));
            return Machine.of(probe.expect(Machine.REPORT, LOGIN_PATIENCE));
        } catch (Failure failure) {
            throw new Failure(
                    "cannot run on " + names.get(rank) + " (" + failure.getMessage() + "); it needs a login without a"
                            + " password, and the JDK and ToCL at the same paths as here",
                    failure);
        }
    }

    @JsonValue
    @Override
    public String toString() {
        return String.join(" + ", names);
    }
}
