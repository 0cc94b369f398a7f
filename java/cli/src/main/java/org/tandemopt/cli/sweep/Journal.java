package org.tandemopt.cli.sweep;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A locked CSV file whose rows are first read and then added to. A row counts once its line break is written, so a kill
 * at any moment leaves whole rows and at most one torn one.
 */
final class Journal implements Closeable {
    /** Unlike a channel, this stays open when the thread is interrupted in the middle of a write. */
    private final RandomAccessFile file;

    private final InputStream unread;
    private long endOfWholeRows;

    Journal(Path path) throws IOException {
        file = new RandomAccessFile(path.toFile(), "rw");
        // On POSIX, closing a second descriptor of the file would drop the lock.
        unread = new BufferedInputStream(Channels.newInputStream(file.getChannel()));
        try {
            lock();
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    boolean isEmpty() throws IOException {
        return file.length() == 0;
    }

    /** Returns the next whole row without its line break, or null if there is none. */
    @Nullable
    String nextRow() throws IOException {
        ByteArrayOutputStream row = new ByteArrayOutputStream();
        boolean inQuotes = false;
        for (int next = unread.read(); next >= 0; next = unread.read()) {
            if (next == '\n' && !inQuotes) {
                endOfWholeRows += row.size() + 1;
                return row.toString(StandardCharsets.UTF_8);
            }
            inQuotes ^= next == '"';
            row.write(next);
        }
        return null;
    }

    /** Drops whatever follows the rows that were read. */
    void dropUnread() throws IOException {
        file.setLength(endOfWholeRows);
        file.seek(endOfWholeRows);
    }

    void append(String row) throws IOException {
        file.write((row + "\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() throws IOException {
        try (RandomAccessFile closing = file) {
            closing.getFD().sync();
        }
    }

    private void lock() throws IOException {
        try {
            if (file.getChannel().tryLock() == null) {
                throw new OverlappingFileLockException();
            }
        } catch (OverlappingFileLockException e) {
            throw new IOException("another sweep is writing it", e);
        }
    }
}
