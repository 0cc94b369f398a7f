package org.tandemopt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stored sample stands for users' files: never rewrite it. A new format version adds a sample. */
class WarmStartFileTest {
    private static final WarmStart SAMPLE = WarmStart.of(
                    new double[] {1, 4.743, -0.0},
                    new double[] {0.5523, -0.1615},
                    new double[] {1.0879, 0, Double.MIN_VALUE})
            .withBarrierAndPenalty(1e-9, 1e-7);
    private static final int VERSION_OFFSET = 8;

    @TempDir
    Path folder;

    private byte[] stored;

    @BeforeEach
    void readSample() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("warm-start-v1.bin")) {
            stored = in.readAllBytes();
        }
    }

    @Test
    void aFileOfVersionOneStillLoads() throws IOException {
        assertThat(load(stored)).usingRecursiveComparison().isEqualTo(SAMPLE);
    }

    @Test
    void savingReplacesAFileWithExactlyTheStoredBytes() throws IOException {
        Path file = Files.writeString(folder.resolve("start"), "older");
        SAMPLE.save(file);
        assertThat(file).hasBinaryContent(stored);
        assertThat(folder.toFile().list()).containsExactly("start");
    }

    @Test
    void aLaterVersionIsRefusedByItsNumber() {
        ByteBuffer.wrap(stored).putInt(VERSION_OFFSET, 2);
        assertThatThrownBy(() -> load(stored))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("format version 2");
    }

    @Test
    void everyTruncationAndEveryChangedByteIsRefused() {
        for (int at = 0; at < stored.length; at++) {
            byte[] truncated = Arrays.copyOf(stored, at);
            byte[] changed = stored.clone();
            changed[at] ^= 0x40;
            assertThatThrownBy(() -> load(truncated)).isInstanceOf(UncheckedIOException.class);
            assertThatThrownBy(() -> load(changed)).isInstanceOf(UncheckedIOException.class);
        }
    }

    private WarmStart load(byte[] content) throws IOException {
        return WarmStart.load(Files.write(folder.resolve("start"), content));
    }
}
