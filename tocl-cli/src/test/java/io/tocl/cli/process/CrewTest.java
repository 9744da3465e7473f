package io.tocl.cli.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class CrewTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Fails with the parameter "say", or else reports it with its process id and waits. */
    public static final class Talker {
        private Talker() {}

        public static void main(String[] arguments) {
            Worker.run(arguments, orders -> {
                if (Boolean.parseBoolean(orders.text("fail"))) {
                    throw new Failure(orders.text("say"));
                }
                Files.createFile(orders.folder().resolve("litter"));
                Report.send("said", orders.text("say"), ProcessHandle.current().pid());
                new CountDownLatch(1).await();
            });
        }
    }

    @Test
    void closeEndsTheChildrenAndRemovesTheirFiles() throws InterruptedException {
        Path folder;
        ProcessHandle process;
        try (Crew crew = new Crew()) {
            Report report = start(crew, false, "two lines\nand 100%").expect("said", PATIENCE);
            assertThat(report.text(0)).isEqualTo("two lines\nand 100%");
            process = ProcessHandle.of(report.whole(1)).orElseThrow();
            folder = crew.folder();
            assertThat(folder).isNotEmptyDirectory();
        }
        assertThat(process.isAlive()).isFalse();
        assertThat(folder).doesNotExist();
    }

    @Test
    void oneChildsFailureEndsTheWaitForAnother() throws InterruptedException {
        try (Crew crew = new Crew()) {
            Child healthy = start(crew, false, "hello");
            healthy.expect("said", PATIENCE);
            start(crew, true, "the disk is full");

            assertThatThrownBy(() -> healthy.next(PATIENCE)).hasMessage("the disk is full");
        }
    }

    private static Child start(Crew crew, boolean fails, String words) throws InterruptedException {
        return crew.startJava("talker", List.of(), Talker.class, Map.of("fail", String.valueOf(fails), "say", words));
    }
}
