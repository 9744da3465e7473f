package io.tocl.shm;

/**
 * The layout of a ring, which has one writer and one reader. Words that different sides write lie 128 bytes apart,
 * because processors fetch cache lines in pairs.
 *
 * <pre>
 *    0  format          8  the writer's process    16  its pid    24  where it has mapped this file
 *  128  head: how many bytes the reader has consumed
 *  256  flag: the reader sleeps     264  the reader has mapped this file
 *  384  flag: the writer sleeps until the head moves
 *  512  records, each at a multiple of 32 bytes, none across the end:
 *
 *       0         4              7      8         16        24
 *       | tag     | payload size | kind | source  | target  | payload ...
 * </pre>
 *
 * The first word of a record is written last, and is zero until then. So the reader watches the very cache line that
 * brings it a tiny message.
 */
final class Ring {
    /** "ToCLrng" and version 1. */
    static final long FORMAT = 0x01_67_6e_72_4c_43_6f_54L;

    static final int PROCESS = 8;
    static final int PID = 16;
    static final int ADDRESS = 24;
    static final int HEAD = 128;
    static final int READER_SLEEPS = 256;
    static final int ATTACHED = 264;
    static final int WRITER_SLEEPS = 384;
    static final int RECORDS = 512;

    static final int SOURCE = 8;
    static final int TARGET = 16;
    static final int PAYLOAD = 24;
    static final int ALIGNMENT = 32;

    /** The kind of a record that fills the rest of the ring, because the next one did not fit there. */
    static final int PADDING = 1;

    static final int MIN_CAPACITY = 256;

    private Ring() {}

    static long firstWord(int kind, int payloadBytes, int tag) {
        return (long) kind << 56 | (long) payloadBytes << 32 | Integer.toUnsignedLong(tag);
    }

    static int kind(long firstWord) {
        return (int) (firstWord >>> 56);
    }

    static int payloadBytes(long firstWord) {
        return (int) (firstWord >>> 32) & 0xff_ffff;
    }

    static int recordBytes(int payloadBytes) {
        return (PAYLOAD + payloadBytes + ALIGNMENT - 1) & -ALIGNMENT;
    }
}
