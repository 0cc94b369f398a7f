package org.tandemopt.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Words a failure of the file system as one line. */
public final class FileFailure {
    private FileFailure() {}

    public static UncheckedIOException of(String action, IOException e) {
        String cause = e instanceof FileSystemException failed ? failed.getReason() : e.getMessage();
        if (e instanceof NoSuchFileException) {
            cause = "no such file or directory";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        } else if (e instanceof NotDirectoryException || e instanceof FileAlreadyExistsException) {
            cause = "it is not a folder";
        }
        return new UncheckedIOException((action + ": " + (cause == null ? e : cause)).replaceAll("\\p{Cc}", "?"), e);
    }
}
