package org.tandemopt.natives;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A folder of unpacked libraries that processes may share. A file appears under its name only once it is whole. */
final class LibraryFolder {
    static final String CACHE_VARIABLE = "TANDEM_CACHE";
    static final String CACHE_PROPERTY = "org.tandemopt.cache";

    /** A file lock excludes other processes only. This is one object for all class loaders of this process. */
    private static final Object PROCESS_LOCK = "org.tandemopt.natives.LibraryFolder";

    private final Path path;
    private final boolean temporary;

    LibraryFolder(Path path, boolean temporary) {
        this.path = path.toAbsolutePath();
        this.temporary = temporary;
    }

    static LibraryFolder inCache(String name) throws IOException {
        String chosen = System.getProperty(CACHE_PROPERTY, System.getenv(CACHE_VARIABLE));
        if (chosen != null && !chosen.isEmpty()) {
            return new LibraryFolder(Path.of(chosen, name), false);
        }
        String caches = System.getenv("XDG_CACHE_HOME");
        Path root = caches == null || caches.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".cache")
                : Path.of(caches);
        if (!root.isAbsolute()) {
            throw new IOException("the user has no home folder");
        }
        return new LibraryFolder(root.resolve("tandem").resolve(name), false);
    }

    /** A folder that only this user can write to, removed when the JVM exits. */
    static LibraryFolder temporary() throws IOException {
        Path path = Files.createTempDirectory("tandem-");
        path.toFile().deleteOnExit();
        return new LibraryFolder(path, true);
    }

    Path pathOf(Library library) {
        return path.resolve(library.fileName());
    }

    /** Unpacks those libraries that are missing or cut short. A folder that has them all need not be writable. */
    void provide(List<Library> libraries) throws IOException {
        for (Library library : libraries) {
            if (!holds(library)) {
                unpackUninterruptibly(libraries);
                return;
            }
        }
    }

    private boolean holds(Library library) throws IOException {
        Path file = pathOf(library);
        return Files.isReadable(file) && Files.size(file) == library.size();
    }

    /** An interrupt would close the channels, and so cancelling one solve would cost all later ones their MKL. */
    private void unpackUninterruptibly(List<Library> libraries) throws IOException {
        try {
            CompletableFuture.runAsync(
                            () -> unpackUnderLock(libraries), task -> new Thread(task, "tandem-unpack").start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof UncheckedIOException failure) {
                throw failure.getCause();
            }
            throw new IOException(e.getCause());
        }
    }

    private void unpackUnderLock(List<Library> libraries) {
        synchronized (PROCESS_LOCK) {
            try (FileChannel lock = create(Files.createDirectories(path).resolve("lock"))) {
                lock.lock();
                for (Library library : libraries) {
                    if (!holds(library)) {
                        unpack(library);
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void unpack(Library library) throws IOException {
        Path partial = path.resolve("partial");
        try {
            try (InputStream content = library.source().openStream();
                    FileChannel file = create(partial)) {
                content.transferTo(Channels.newOutputStream(file));
                // After a power cut, a file of the right length with the wrong content would crash every later run.
                file.force(false);
            }
            Files.move(partial, removedAtExitIfTemporary(pathOf(library)), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private FileChannel create(Path file) throws IOException {
        return FileChannel.open(
                removedAtExitIfTemporary(file),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE,
                StandardOpenOption.TRUNCATE_EXISTING);
    }

    private Path removedAtExitIfTemporary(Path file) {
        if (temporary) {
            file.toFile().deleteOnExit();
        }
        return file;
    }
}
