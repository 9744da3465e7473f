package io.tocl.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.File;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Lets one write to a datagram channel send many datagrams, and one read return many, by Linux's {@code UDP_SEGMENT} and
 * {@code UDP_GRO}. Both are options of the socket, so the data still goes through the JDK's channel, and the fallback is
 * to leave the channel as it is. One thread calls at a time, and only while the channel is open.
 */
public final class UdpOffload {
    /** The most datagrams in one write. The limit is 64 or more, but before Linux 5.16 the headers counted towards it. */
    public static final int MAX_SEGMENTS = 63;

    // The same on all of Linux's architectures.
    private static final int SOL_UDP = 17;
    private static final int UDP_SEGMENT = 103;
    private static final int UDP_GRO = 104;

    // sockaddr_in:  0 family | 2 port, big-endian | 4 address
    // sockaddr_in6: 0 family | 2 port, big-endian | 4 flow | 8 address | 24 scope
    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int PORT = 2;
    private static final int IPV4_ADDRESS = 4;
    private static final int IPV6_ADDRESS = 8;
    private static final int NAME_BYTES = 28;

    private final MemorySegment name = Arena.ofAuto().allocate(NAME_BYTES, Integer.BYTES);
    private final MemorySegment number = Arena.ofAuto().allocate(JAVA_INT);
    private int descriptor;

    private UdpOffload() {}

    /** Tells whether this system can have the options. The first call links them, which takes about 100 ms. */
    public static boolean exists() {
        return "Linux".equals(System.getProperty("os.name")) && Calls.GET_NAME != null && Calls.SET_OPTION != null;
    }

    /**
     * Has reads of this process's datagram channel at {@code bound} return datagrams back to back. The JDK keeps a
     * channel's descriptor to itself, so the socket is found by its address.
     *
     * @return null if the system cannot, and the channel is unchanged
     */
    public static @Nullable UdpOffload enable(InetSocketAddress bound) {
        String[] descriptors = exists() ? new File("/proc/self/fd").list() : null;
        if (descriptors == null) {
            return null;
        }
        UdpOffload offload = new UdpOffload();
        for (int i = descriptors.length - 1; i >= 0; i--) {
            offload.descriptor = Integer.parseInt(descriptors[i]);
            // A TCP socket may have the same address, and refuses the option.
            if (offload.isBoundTo(bound) && offload.set(UDP_GRO, 1)) {
                return offload;
            }
        }
        return null;
    }

    /** Has each longer write cut into datagrams of this length, or with 0 sent whole. Returns whether it will be. */
    public boolean cutAt(int datagramBytes) {
        return set(UDP_SEGMENT, datagramBytes);
    }

    private boolean isBoundTo(InetSocketAddress bound) {
        MethodHandle call = Calls.GET_NAME;
        number.set(JAVA_INT, 0, NAME_BYTES);
        try {
            if (call == null || (int) call.invokeExact(descriptor, name, number) != 0) {
                return false;
            }
        } catch (Throwable e) {
            throw new LinkageError("getsockname", e);
        }
        byte[] address = bound.getAddress().getAddress();
        boolean ipv4 = address.length == Integer.BYTES;
        byte[] found =
                name.asSlice(ipv4 ? IPV4_ADDRESS : IPV6_ADDRESS, address.length).toArray(JAVA_BYTE);
        return name.get(JAVA_SHORT, 0) == (ipv4 ? AF_INET : AF_INET6)
                && name.asByteBuffer().getChar(PORT) == bound.getPort()
                && Arrays.equals(found, address);
    }

    private boolean set(int option, int value) {
        MethodHandle call = Calls.SET_OPTION;
        number.set(JAVA_INT, 0, value);
        try {
            return call != null && (int) call.invokeExact(descriptor, SOL_UDP, option, number, Integer.BYTES) == 0;
        } catch (Throwable e) {
            throw new LinkageError("setsockopt", e);
        }
    }

    private static final class Calls {
        static final @Nullable MethodHandle GET_NAME =
                link("getsockname", FunctionDescriptor.of(JAVA_INT, JAVA_INT, ADDRESS, ADDRESS));
        static final @Nullable MethodHandle SET_OPTION =
                link("setsockopt", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT));

        @SuppressWarnings("restricted")
        private static @Nullable MethodHandle link(String function, FunctionDescriptor signature) {
            try {
                return Linker.nativeLinker()
                        .downcallHandle(Linker.nativeLinker().defaultLookup().findOrThrow(function), signature);
            } catch (RuntimeException absentOrDenied) {
                return null;
            }
        }
    }
}
