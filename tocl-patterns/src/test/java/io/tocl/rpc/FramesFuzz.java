package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.BYTES;
import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fuzz target: a server that gets any frame goes on serving, and a client that gets one ends its call with a result or
 * a {@link ToclException}. An input is a kind, a detail, a choice of procedure and a payload.
 */
public final class FramesFuzz {
    private static final int HEADER_BYTES = 3;
    private static final List<Procedure<?, ?>> PROCEDURES = List.of(ECHO, BYTES, COUNT);
    private static @Nullable FramesFuzz shared;

    private final Tocl tocl;
    private final RpcServer server;
    private final RpcClient client;

    FramesFuzz(Tocl tocl) {
        this.tocl = tocl;
        server = RpcServer.builder(tocl, "server")
                .handleInPlace(ECHO, text -> text)
                .handle(BYTES, bytes -> bytes)
                .handleStream(COUNT, (text, replies) -> replies.send(text))
                .start();
        client = RpcClient.connect(tocl, server.address());
    }

    /** Tries one input. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException, InterruptedException {
        if (shared == null) {
            String directory = Files.createTempDirectory("tocl-fuzz").toString();
            shared = new FramesFuzz(Tocl.join("fuzz", Map.of("tocl.directory", directory)));
        }
        shared.offer(input);
    }

    void offer(byte[] input) throws InterruptedException {
        if (input.length >= HEADER_BYTES && input.length <= Frames.MAX_SHORT_BYTES) {
            int tag = Frames.tag(input[0] & 0x3F, input[1] & 0xFF);
            byte[] payload = Arrays.copyOfRange(input, HEADER_BYTES, input.length);
            toClient(tag, payload.clone());
            if (payload.length >= Long.BYTES && input[2] >= 0) {
                MemorySegment.ofArray(payload).set(Frames.WORD, 0, PROCEDURES.get(input[2] % PROCEDURES.size()).id);
            }
            toServer(tag, payload);
        }
    }

    private void toServer(int tag, byte[] payload) throws InterruptedException {
        try (Mailbox caller = tocl.enroll()) {
            caller.send(server.address(), tag, payload);
            caller.send(server.address(), Frames.tag(Frames.CANCEL, 0), new byte[0]);
            assertThat(client.call(ECHO, "alive", PATIENCE)).isEqualTo("alive");
        }
    }

    private void toClient(int tag, byte[] payload) throws InterruptedException {
        if (Frames.kind(tag) == Frames.LONG_VALUE && payload.length == Long.BYTES) {
            payload[3] = 0; // a client sets aside the memory that its server asks for, up to 2 GiB
        }
        try (Mailbox mock = tocl.enroll();
                RpcClient caller = RpcClient.connect(tocl, mock.address());
                ReplyStream<String> stream = caller.stream(COUNT, "", PATIENCE);
                Message call = mock.receive(Address.ANY, Mailbox.ANY_TAG)) {
            mock.send(call.source(), tag, payload);
            mock.send(call.source(), Frames.tag(Frames.RESULT, 0), new byte[0]);
            try {
                stream.next(); // a reply, or the end
                assertThat(stream.next()).isNull();
            } catch (ToclException e) {
                assertThat(e.getMessage()).hasLineCount(1);
            }
        }
    }
}
