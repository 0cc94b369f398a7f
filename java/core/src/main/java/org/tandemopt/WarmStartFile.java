package org.tandemopt;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.UUID;
import java.util.zip.CRC32;

/**
 * The stored form of a warm start, big-endian: the magic bytes; the version, n and m as 32-bit integers; the barrier,
 * the penalty, n values, m duals and n bound duals as doubles; and a CRC-32 of all that.
 */
final class WarmStartFile {
    private static final byte[] MAGIC = "TANDEMWS".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final int FIXED_BYTES = MAGIC.length + 4 * Integer.BYTES + 2 * Double.BYTES;

    private WarmStartFile() {}

    static void write(WarmStart start, Path file) {
        double[] values = start.values();
        double[] duals = start.duals();
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length(values.length, duals.length)));
        bytes.put(MAGIC).putInt(VERSION).putInt(values.length).putInt(duals.length);
        bytes.putDouble(start.barrier()).putDouble(start.penalty());
        for (double[] numbers : new double[][] {values, duals, start.boundDuals()}) {
            for (double number : numbers) {
                bytes.putDouble(number);
            }
        }
        bytes.putInt(checksum(bytes.array())).flip();
        try {
            replace(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot save a warm start to " + file + ": " + e, e);
        }
    }

    static WarmStart read(Path file) {
        try {
            return parse(Files.readAllBytes(file));
        } catch (IOException e) {
            String cause = e instanceof BadFormat ? e.getMessage() : e.toString();
            throw new UncheckedIOException("cannot load a warm start from " + file + ": " + cause, e);
        }
    }

    private static WarmStart parse(byte[] content) throws BadFormat {
        if (content.length < FIXED_BYTES || !Arrays.equals(content, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new BadFormat("it is not a saved warm start");
        }
        ByteBuffer bytes = ByteBuffer.wrap(content).position(MAGIC.length);
        int version = bytes.getInt();
        if (version != VERSION) {
            throw new BadFormat("it has format version " + version + ", and this release reads version " + VERSION);
        }
        int n = bytes.getInt();
        int m = bytes.getInt();
        if (n < 0
                || m < 0
                || length(n, m) != content.length
                || bytes.getInt(content.length - Integer.BYTES) != checksum(content)) {
            throw new BadFormat("it is truncated or damaged");
        }
        double[] parameters = take(bytes, 2);
        return WarmStart.of(take(bytes, n), take(bytes, m), take(bytes, n))
                .withBarrierAndPenalty(parameters[0], parameters[1]);
    }

    private static void replace(Path file, ByteBuffer bytes) throws IOException {
        Path draft = file.resolveSibling(".tandem-" + UUID.randomUUID());
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static double[] take(ByteBuffer bytes, int count) {
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = bytes.getDouble();
        }
        return numbers;
    }

    private static long length(int n, int m) {
        return FIXED_BYTES + Double.BYTES * (2L * n + m);
    }

    private static int checksum(byte[] content) {
        CRC32 crc = new CRC32();
        crc.update(content, 0, content.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    private static final class BadFormat extends IOException {
        private static final long serialVersionUID = 1;

        BadFormat(String message) {
            super(message);
        }
    }
}
