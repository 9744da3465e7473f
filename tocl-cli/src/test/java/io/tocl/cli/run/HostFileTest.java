package io.tocl.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.cli.Commands.Misuse;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostFileTest {
    @TempDir
    Path folder;

    @Test
    void slotsFillInOrderAndThenTheHostsTakeTurns() throws IOException {
        HostFile hosts = read("a slots=2\nb max_slots=1\nMe@c\na\nspare slots=0\n");

        assertThat(hosts.slots()).isEqualTo(5);
        assertThat(hosts.place(2)).hasToString("{a=[0, 1]}");
        assertThat(hosts.place(9)).hasToString("{a=[0, 1, 2, 5, 8], b=[3], Me@c=[4, 6], spare=[7]}");
        assertThatThrownBy(() -> read("a max_slots=2").place(3)).hasMessageContaining("allow 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileAsPeopleSaveItReadsLikeACleanOne(String charset) throws IOException {
        String text = "\ufeff# größer\r\n\r\n  Node1\tSLOTS = 2  # two\r\n\u00a0::1\u00a0Max-Slots=1\r\nnode1";
        Path file = Files.writeString(folder.resolve("hosts"), text, Charset.forName(charset));

        assertThat(HostFile.read(file).place(4)).hasToString("{node1=[0, 1, 2], ::1=[3]}");
    }

    @ParameterizedTest
    @CsvSource({
        "-oProxyCommand=x, no host",
        "a;b, no host",
        "a:4, no host",
        "a b, neither",
        "a slots=-1, neither",
        "a slots=1 slots=2, twice",
        "a slots=3 max_slots=2, above"
    })
    void anUnclearLineIsRefusedWithItsPlace(String line, String cause) {
        assertThatThrownBy(() -> read("fine\n" + line))
                .isInstanceOf(Misuse.class)
                .hasMessageContainingAll("hosts' line 2", cause);
    }

    private HostFile read(String text) throws IOException {
        return HostFile.read(Files.writeString(folder.resolve("hosts"), text));
    }
}
