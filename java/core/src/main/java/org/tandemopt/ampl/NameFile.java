package org.tandemopt.ampl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Callbacks;

/** The names in a .row or .col file, one a line, which become strings only when they are asked for. */
final class NameFile implements Callbacks.Names {
    private static final long serialVersionUID = 1;
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private final byte[] text;

    /** Name i lies from starts[i] up to starts[i + 1]. */
    private final int[] starts;

    private NameFile(byte[] text) {
        this.text = text;
        int end = text.length;
        while (end > 0 && text[end - 1] >= 0 && text[end - 1] <= ' ') {
            end--;
        }
        int[] found = new int[16];
        int count = 0;
        for (int at = 0; at < end; at++) {
            if (text[at] == '\n' || at == end - 1) {
                found = ++count < found.length ? found : Arrays.copyOf(found, 2 * count);
                found[count] = at + 1;
            }
        }
        starts = Arrays.copyOf(found, count + 1);
    }

    /** Null if the file is absent or empty, and with a note if it is unreadable or belongs to another model. */
    static @Nullable NameFile read(Path file, int fewest, int most, List<String> notes) {
        if (!Files.isRegularFile(file)) {
            return null;
        }
        try {
            NameFile names = new NameFile(Files.readAllBytes(file));
            int count = names.starts.length - 1;
            if (count >= fewest && count <= most) {
                return names;
            }
            if (count > 0) {
                notes.add(file + " is ignored: it has " + count + " names, and the model needs " + most + ".");
            }
        } catch (IOException e) {
            notes.add(file + " is ignored: it cannot be read.");
        }
        return null;
    }

    /** Returns the length of the longest name. */
    static int write(TextOutput out, int count, Callbacks.Names names) {
        int longest = 0;
        for (int i = 0; i < count; i++) {
            String name = NlInput.printable(names.of(i));
            longest = Math.max(longest, name.length());
            out.line(name);
        }
        return longest;
    }

    @Override
    public String of(int index) {
        String line = new String(text, starts[index], starts[index + 1] - starts[index], StandardCharsets.UTF_8);
        return (line.startsWith(BYTE_ORDER_MARK) ? line.substring(1) : line).strip();
    }
}
