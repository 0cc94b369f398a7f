package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.tandemopt.cli.io.Version;

/** The layout of the relocatable archive, made once from the classes under test, and the means to run programs. */
public final class Installation {
    private static Path home;

    private Installation() {}

    public static synchronized Path launcher() throws IOException {
        if (home == null) {
            home = Files.createTempDirectory(
                    Files.createDirectories(Path.of("target").toAbsolutePath()), "installed");
            copyLauncher(home);
            Path lib = Files.createDirectory(home.resolve("lib"));
            int count = 0;
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                Path source = Path.of(entry).toAbsolutePath();
                if (Files.isRegularFile(source)) {
                    Files.createSymbolicLink(lib.resolve(count++ + "-" + source.getFileName()), source);
                } else if (!entry.isEmpty() && Files.isDirectory(source)) {
                    boolean command = Files.exists(source.resolve("org/tandemopt/cli/Main.class"));
                    Path jar = lib.resolve(command ? "tandem-cli-" + Version.NUMBER + ".jar" : count++ + ".jar");
                    ToolProvider.findFirst("jar")
                            .orElseThrow()
                            .run(System.out, System.err, "-c0f", jar.toString(), "-C", source.toString(), ".");
                }
            }
        }
        return home.resolve("bin/tandem");
    }

    static Path copyLauncher(Path root) throws IOException {
        Path launcher = Files.createDirectories(root.resolve("bin")).resolve("tandem");
        return Files.copy(Cli.ROOT.resolve("bin/tandem"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    }

    /** A process in a folder, on this JDK, with a cache of the tests' own. */
    public static ProcessBuilder process(Path folder, Object... command) {
        List<String> words = Stream.of(command).map(String::valueOf).toList();
        ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment()
                .put("XDG_CACHE_HOME", Path.of("target/cache").toAbsolutePath().toString());
        return builder;
    }

    public static Cli.Output run(ProcessBuilder builder) throws IOException, InterruptedException {
        Path out = Files.createTempFile("tandem", ".out");
        Path err = Files.createTempFile("tandem", ".err");
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("%s ends", builder.command())
                    .isTrue();
            return new Cli.Output(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }
}
