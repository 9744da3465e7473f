package io.tocl.runtime.settings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.ToclException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Checks that bad input gives one line with the right words. */
final class Refusals {
    private Refusals() {}

    static void assertRefused(ThrowingCallable call, String... words) {
        assertThatThrownBy(call)
                .isInstanceOf(ToclException.class)
                .hasMessageContainingAll(words)
                .message()
                .hasLineCount(1);
    }
}
