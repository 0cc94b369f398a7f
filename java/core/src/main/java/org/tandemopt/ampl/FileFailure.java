package org.tandemopt.ampl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words a failure of the file system as one line. */
final class FileFailure {
    private FileFailure() {}

    static UncheckedIOException of(String action, IOException e) {
        String cause = e instanceof FileSystemException failed ? failed.getReason() : e.getMessage();
        if (e instanceof NoSuchFileException) {
            cause = "no such file or directory";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        }
        return new UncheckedIOException(NlInput.printable(action + ": " + (cause == null ? e : cause)), e);
    }
}
