package org.tandemopt.natives;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.zip.CRC32;

/** A native library in a jar, and the name of its file once unpacked. */
record Library(String fileName, URL source) {
    long size() throws IOException {
        return source.openConnection().getContentLengthLong();
    }

    String checksum() throws IOException {
        CRC32 checksum = new CRC32();
        try (InputStream content = source.openStream()) {
            checksum.update(content.readAllBytes());
        }
        return Long.toHexString(checksum.getValue());
    }

    Library renamed(String newName) {
        return new Library(newName, source);
    }
}
