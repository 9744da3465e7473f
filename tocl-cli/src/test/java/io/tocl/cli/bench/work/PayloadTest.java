package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 8, 9, 16, 77})
    void everyChangedByteIsNoticed(int size) {
        MemorySegment payload = MemorySegment.ofArray(new byte[size]);
        Payload.stamp(payload, 7);
        Payload.fillBody(payload, 7);
        for (int at = 0; at < size; at++) {
            check(payload);
            flip(payload, at);
            assertThatThrownBy(() -> check(payload)).isInstanceOf(Failure.class);
            flip(payload, at);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 77})
    void touchNoticesAMissedTurn(int size) {
        MemorySegment payload = MemorySegment.ofArray(new byte[size]);
        for (int turn = 0; turn < 300; turn++) {
            Payload.touch(payload, turn);
        }
        assertThatThrownBy(() -> Payload.touch(payload, 301)).isInstanceOf(Failure.class);
    }

    private static void check(MemorySegment payload) {
        Payload.checkStamp(payload, 7);
        Payload.checkBody(payload, 7);
    }

    private static void flip(MemorySegment payload, int at) {
        payload.set(JAVA_BYTE, at, (byte) ~payload.get(JAVA_BYTE, at));
    }
}
