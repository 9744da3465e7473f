package io.tocl.benchmarks.grpc;

import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Carries an array as it is, which costs less than any Protobuf message. Any thread may call. */
final class RawBytes implements MethodDescriptor.Marshaller<byte[]> {
    /** With these two interfaces, gRPC copies it straight into its frame. */
    private static final class Source extends ByteArrayInputStream implements KnownLength, Drainable {
        Source(byte[] bytes) {
            super(bytes);
        }

        @Override
        public int drainTo(OutputStream target) throws IOException {
            int length = count - pos;
            target.write(buf, pos, length);
            pos = count;
            return length;
        }
    }

    @Override
    public InputStream stream(byte[] value) {
        return new Source(value);
    }

    @Override
    public byte[] parse(InputStream stream) {
        try {
            return stream instanceof KnownLength ? stream.readNBytes(stream.available()) : stream.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
