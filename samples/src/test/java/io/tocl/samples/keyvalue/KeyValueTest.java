package io.tocl.samples.keyvalue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Tocl;
import io.tocl.rpc.RpcClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyValueTest {
    private static final int CALLS = 1000;

    @TempDir
    Path folder;

    @Test
    void manyClientsShareOneServer() throws Exception {
        Process server = start(Server.class);
        try (Tocl tocl = Tocl.join(
                        Store.CLUSTER,
                        Map.of("tocl.directory", folder.resolve("directory").toString()));
                RpcClient store = RpcClient.connect(tocl, Store.SERVER, Duration.ofSeconds(60));
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            List<Callable<String>> clients = IntStream.range(0, CALLS)
                    .<Callable<String>>mapToObj(i -> () -> {
                        run(store, "put", "user/" + (CALLS + i), "é" + i);
                        return run(store, "add", "visits", "1").getFirst();
                    })
                    .toList();

            assertThat(threads.invokeAll(clients).stream().map(Future::resultNow))
                    .doesNotHaveDuplicates();
            assertThat(run(store, "scan", "user/"))
                    .isEqualTo(IntStream.range(0, CALLS)
                            .mapToObj(i -> "user/" + (CALLS + i) + "=é" + i)
                            .toList());
            assertThatThrownBy(() -> run(store, "add", "user/1007", "1")).hasMessageContaining("NumberFormatException");
            assertThat(run(store, "get", "user/1007")).containsExactly("é7");
            run(store, "remove", "user/1007");
            assertThatThrownBy(() -> run(store, "get", "user/1007")).hasMessageContaining("no value");

            Process client = start(Client.class, "get", "visits");
            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .isEqualToIgnoringNewLines("1000");
            assertThat(client.waitFor()).isZero();
        } finally {
            server.destroy();
            server.waitFor();
        }
    }

    @Test
    void malformedCommandsAreTold() {
        assertThat(List.of("", "get", "put key", "add key one", "drop key"))
                .noneMatch(line -> Client.isCommand(line.split(" ", -1)));
        assertThat(Client.isCommand("add", "key", "-3")).isTrue();
    }

    private static List<String> run(RpcClient store, String... words) throws InterruptedException {
        List<String> lines = new ArrayList<>();
        Client.run(store, lines::add, words);
        return lines;
    }

    private Process start(Class<?> main, String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-Dtocl.directory=" + folder.resolve("directory"),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(words));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }
}
