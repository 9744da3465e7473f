package io.tocl.cli.pipe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tocl.cli.Shell;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code tocl send} and {@code tocl recv}, each in a folder of its own. */
class PipeTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String NAME = "na'me \"$x\" \u001b[2J 名";

    @TempDir
    Path folder;

    private Shell sending;
    private Shell receiving;

    @BeforeEach
    void shareADirectory() throws IOException {
        sending = shellIn("sending");
        receiving = shellIn("receiving");
    }

    @ParameterizedTest
    @CsvSource({"0, here", "5000001, here", "5000001, there"})
    void aFileArrivesWhole(int size, String host) throws Exception {
        byte[] content = new byte[size];
        new Random(1).nextBytes(content);
        Path file = Files.write(folder.resolve("a file"), content);

        Process receiver = receiving.with("TOCL_HOST", host).start("recv", NAME, "copy");
        Shell.Result sent = sending.with("TOCL_HOST", "here").tocl("send", "--progress", NAME, file.toString());

        assertThat(sent.success()).isEmpty();
        assertThat(folder.resolve("receiving/copy"))
                .as("the file, once send has ended")
                .hasBinaryContent(content);
        assertThat(sent.err())
                .contains(size / 1_000_000 + "/" + size / 1_000_000 + " MB")
                .doesNotContain("\u001b");
        assertThat(receiving.finish(receiver).success()).isEmpty();
        receiving.assertNothingLeft();
    }

    @Test
    void aPipeFlowsBeforeItEnds() throws Exception {
        Process receiver = receiving.start("recv", "lines");
        Process sender = sending.start("send", "lines");
        try (OutputStream in = sender.getOutputStream()) {
            in.write("first\n".getBytes(UTF_8));
            in.flush();
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThat(folder.resolve("receiving/out")).hasContent("first"));
            in.write("second\n".getBytes(UTF_8));
        }

        sending.finish(sender).success();
        assertThat(receiving.finish(receiver).success()).isEqualTo("first\nsecond\n");
    }

    @Test
    void aKilledSenderLeavesTheOldFileAsItWas() throws Exception {
        Path old = Files.writeString(folder.resolve("receiving/kept"), "old");
        Process receiver = receiving.start("recv", "--force", "name", "kept");
        Process sender = sending.start("send", "name");
        sender.getOutputStream().write("new".getBytes(UTF_8));
        sender.getOutputStream().flush();
        Path draft = old.resolveSibling(".tocl-recv-" + receiver.pid());
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(draft).hasContent("new"));

        sender.toHandle().destroyForcibly();

        assertThat(receiving.finish(receiver).complaint(1)).contains("incomplete");
        assertThat(old).hasContent("old");
        assertThat(draft).doesNotExist();
    }

    @Test
    void aReceiverThatCannotWriteFailsTheSenderToo() throws Exception {
        Path file = Files.writeString(folder.resolve("data"), "data");
        Process receiver = receiving.start("recv", "name", "/dev/full");

        sending.tocl("send", "name", file.toString()).complaint(1);
        assertThat(receiving.finish(receiver).complaint(1)).contains("cannot write /dev/full");
    }

    @Test
    void aReceiverThatIsToldToStopLeavesWithoutAWord() throws Exception {
        Process receiver = receiving.start("recv", "name");
        await().atMost(PATIENCE).until(() -> sending.tocl("ps").out().contains("pid " + receiver.pid()));

        receiver.toHandle().destroy();

        assertThat(receiving.finish(receiver).err()).isEmpty();
    }

    @Test
    void tagsThatDifferFailBothEnds() throws Exception {
        Process receiver = receiving.start("recv", "name", "--tag", "3");

        assertThat(sending.tocl("send", "name", "/dev/null").complaint(1)).contains("has not taken all");
        assertThat(receiving.finish(receiver).complaint(1)).contains("tag 0, not 3");
    }

    @ParameterizedTest
    @CsvSource({
        "send name missing, 2, missing",
        "send name ., 2, a folder",
        "send --tag -1 name, 2, --tag",
        "send --wait 1ms nobody, 1, nobody",
        "recv name out, 2, --force",
        "recv name missing/file, 2, its folder"
    })
    void badInputGetsOneLine(String command, int status, String word) throws Exception {
        assertThat(sending.tocl(command.split(" ", -1)).complaint(status)).contains(word);
    }

    private Shell shellIn(String name) throws IOException {
        return new Shell(Files.createDirectory(folder.resolve(name)))
                .with("TOCL_DIRECTORY", folder.resolve("directory").toString())
                .with("TOCL_SHM_DIR", folder.resolve("shm").toString());
    }
}
