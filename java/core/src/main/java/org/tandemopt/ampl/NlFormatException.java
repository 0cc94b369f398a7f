package org.tandemopt.ampl;

/**
 * An .nl file is malformed, is cut off, or uses something that Tandem does not support. The message is one line that
 * names the file, the place in it and the cause.
 */
public final class NlFormatException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NlFormatException(String message) {
        super(message);
    }
}
