package io.tocl.runtime.settings;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The table of keys, with their defaults. A constant's name gives both spellings: {@code SHM_DIR} is the key
 * {@code tocl.shm.dir} and the variable {@code TOCL_SHM_DIR}.
 */
enum Key {
    CONFIG(null),
    DIRECTORY(null),
    HOST(null),
    HOST_ATTRIBUTES(null),
    PROCESS_ATTRIBUTES(null),
    RANK("0"),
    RANKS("1"),
    RAILS("tcp:127.0.0.1"),
    AERON_DIR(null),
    SHM_DIR(null),
    SHM_SIZE(null),
    SHM_INLINE("64KiB"),
    SHM_DIRECT("256KiB"),
    WAIT("adaptive"),
    PUSH("auto"),
    PUSH_MASKING("on"),
    PUSH_OVERLAP("on"),
    PUSH_BUFFER("16MiB"),
    STRIPING("adaptive"),
    FRAGMENT("auto"),
    COALESCING("on"),
    PEER_TIMEOUT("30s"),
    CLOSE_TIMEOUT("10s"),
    SECRET_FILE(null),
    TLS_CERTIFICATE(null),
    TLS_KEY(null),
    TLS_CA(null),
    NATIVE("on"),
    MAILBOX_SIZE("32MiB"),
    LATE_BUDGET("64MiB"),
    DEBUG_LOANS("off");

    static final String PREFIX = "tocl.";
    static final String VARIABLE_PREFIX = "TOCL_";

    final String text = PREFIX + name().toLowerCase(Locale.ROOT).replace('_', '.');
    final String variable = VARIABLE_PREFIX + name();
    final @Nullable String fallback;

    Key(@Nullable String fallback) {
        this.fallback = fallback;
    }
}
