package org.tandemopt.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryFolderTest {
    @TempDir
    Path jar;

    @TempDir
    Path cache;

    private Library library;
    private LibraryFolder folder;

    @BeforeEach
    void packALibrary() throws IOException {
        library = new Library(
                "lib.so",
                Files.writeString(jar.resolve("lib"), "content").toUri().toURL());
        folder = new LibraryFolder(cache, false);
    }

    @Test
    void replacesAFileThatWasCutShort() throws IOException {
        Files.writeString(cache.resolve("lib.so"), "cont");
        Files.writeString(cache.resolve("partial"), "what a killed process left behind");
        folder.provide(List.of(library));
        assertThat(cache.resolve("lib.so")).hasContent("content");
        assertThat(cache.resolve("partial")).doesNotExist();
    }

    @Test
    void writesNothingIntoAFolderThatIsComplete() throws IOException {
        Files.writeString(cache.resolve("lib.so"), "content");
        folder.provide(List.of(library));
        assertThat(cache.toFile().list()).containsExactly("lib.so");
    }

    @Test
    void aFullDiskLeavesNoLibraryBehind() throws IOException {
        Files.createSymbolicLink(cache.resolve("partial"), Path.of("/dev/full"));
        assertThatIOException().isThrownBy(() -> folder.provide(List.of(library)));
        assertThat(cache.toFile().list()).containsExactly("lock");
    }

    @Test
    void anInterruptNeitherStopsTheUnpackingNorIsLost() throws IOException {
        Thread.currentThread().interrupt();
        folder.provide(List.of(library));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(cache.resolve("lib.so")).hasContent("content");
    }
}
