package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's first command, on the last commit. Maven fetches all that it needs anew. */
@Tag("slow")
class CloneTest {
    @Test
    @Timeout(600)
    void theDemoRunsInAFreshCloneForAnOrdinaryUser(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("newcomer.sh"), """
                test "$(id -u)" != 0
                git clone --quiet "file://$PWD/origin.git" 'my work/to cl'
                cd 'my work/to cl'
                ./tocl demo
                test -z "$(git status --porcelain)"
                """);
        Terminal terminal = new Terminal(folder);

        // Mirrors and proxies come from Maven's global settings, the caller's own, and the caller's variables.
        String output = terminal.run("""
                git clone --quiet --bare --no-local "$CHECKOUT" origin.git
                mkdir .m2
                if [[ -f ~/.m2/settings.xml ]]; then cp ~/.m2/settings.xml .m2; fi
                export HOME=$PWD MAVEN_OPTS="${MAVEN_OPTS:-} -Duser.home=$PWD -Dmaven.repo.local=$PWD/repository"
                unset TOCL_DIRECTORY XDG_RUNTIME_DIR XDG_CONFIG_HOME
                user=()
                if ((EUID == 0)); then
                  chown -R nobody .
                  user=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
                fi
                "${user[@]}" bash -e newcomer.sh
                """);

        assertThat(output)
                .contains(terminal.run("sha256sum <\"$TOCL_JDK/lib/modules\"").substring(0, 64));
        assertThat(folder.resolve("repository/io/aeron")).isNotEmptyDirectory();
    }
}
