package org.tandemopt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.tandemopt.cli.io.Terminal;

/** Runs the command in this JVM, with a folder of its own. */
public final class Cli {
    public static final Path ROOT =
            Path.of(System.getProperty("tandem.root", ".")).toAbsolutePath().normalize();

    public final Map<String, String> environment = new HashMap<>();
    private final Path folder;

    public record Output(int code, String out, String err) {
        public Map<String, Object> json() throws IOException {
            return JSON.std.mapFrom(out);
        }
    }

    public Cli(Path folder) {
        this.folder = folder;
    }

    public Output run(Object... arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        var terminal = new Terminal(
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                environment,
                folder,
                System.nanoTime());
        int code = Main.run(Stream.of(arguments).map(String::valueOf).toList(), terminal);
        return new Output(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Copies a stored model into the folder. */
    public Path model(String name) throws IOException {
        try (InputStream stream = Cli.class.getResourceAsStream("/models/" + name + ".nl")) {
            return Files.write(folder.resolve(name + ".nl"), stream.readAllBytes());
        }
    }

    public Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
