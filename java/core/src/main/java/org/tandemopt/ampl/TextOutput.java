package org.tandemopt.ampl;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.tandemopt.internal.FileFailure;
import org.tandemopt.internal.WholeFile;

/** Writes a text file of numbers, the same in every locale, and whole or not at all. Failures are unchecked. */
final class TextOutput implements AutoCloseable {
    private final Path path;
    private final WholeFile file;
    private final OutputStream stream;
    private final Decimals decimals = new Decimals();
    private final byte[] buffer = new byte[1 << 16];
    private int length;

    TextOutput(Path path) {
        this.path = path;
        try {
            file = new WholeFile(path);
            boolean compressed = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
            stream = compressed ? new GZIPOutputStream(file.stream(), buffer.length) : file.stream();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    TextOutput letter(char letter) {
        makeRoom();
        buffer[length++] = (byte) letter;
        return this;
    }

    /** A whole number has no decimal point, and any other reads back exactly. */
    TextOutput number(double value, char separator) {
        makeRoom();
        length = decimals.format(value, buffer, length);
        buffer[length++] = (byte) separator;
        return this;
    }

    void line(String text) {
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            letter((char) b);
        }
        letter('\n');
    }

    /** Puts the file in its place. */
    void commit() {
        flush();
        try {
            stream.close();
            file.commit();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void makeRoom() {
        if (length + Decimals.LONGEST >= buffer.length) {
            flush();
        }
    }

    private void flush() {
        try {
            stream.write(buffer, 0, length);
            length = 0;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException e) {
        return FileFailure.of("cannot write " + path, e);
    }
}
