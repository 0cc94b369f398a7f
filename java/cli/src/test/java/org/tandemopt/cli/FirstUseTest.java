package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.tandemopt.cli.io.Version;

/** When the launcher builds a checkout. Scripts that record their calls stand in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class FirstUseTest {
    private static final String MAVEN = """
            echo built >>builds; echo chatter; sleep 0.2
            if grep -q broken java/core/A.java; then echo '[ERROR] A.java is broken'; exit 1; fi
            mkdir -p java/cli/target/lib; cp java/core/A.java java/cli/target/lib/tandem-cli-1.jar
            """;

    private static final String JAVA = """
            while [ $# -gt 0 ] && [ "$1" != -cp ]; do shift; done
            if [ "$3" = org.tandemopt.cli.Main ]; then cat "${2%/*}/tandem-cli-1.jar"; echo " runs $4"; fi
            """;

    @TempDir
    Path folder;

    private Path root;
    private Path source;

    @BeforeEach
    void makeACheckout() throws IOException {
        root = folder.resolve("my checkout");
        Installation.copyLauncher(root);
        Files.copy(Cli.ROOT.resolve("pom.xml"), root.resolve("pom.xml"));
        source = Files.writeString(
                Files.createDirectories(root.resolve("java/core")).resolve("A.java"), "first");
        script("mvn", MAVEN);
        script("java", JAVA);
    }

    private void script(String name, String text) throws IOException {
        Path file = Files.createDirectories(folder.resolve("bin")).resolve(name);
        assertThat(Files.writeString(file, "#!/bin/sh\n" + text).toFile().setExecutable(true))
                .isTrue();
    }

    private Cli.Output tandem(String argument) throws Exception {
        ProcessBuilder builder = Installation.process(folder, root.resolve("bin/tandem"), argument);
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        return Installation.run(builder);
    }

    private void edit(String text) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(source, text), FileTime.from(Instant.now().plusSeconds(5)));
    }

    @Test
    void theVersionIsTheBuildsAndNeedsNoBuild() throws Exception {
        assertThat(tandem("-v").out()).isEqualTo(Version.LINE + "\n");
        assertThat(tandem("--version").out()).isEqualTo(Version.LINE + "\n");
        assertThat(root.resolve("target")).doesNotExist();
    }

    @Test
    void launchersThatStartTogetherBuildOnceAndQuietly() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(4);
        Callable<Cli.Output> start = () -> tandem("a b.nl");
        for (Future<Cli.Output> output : pool.invokeAll(Collections.nCopies(4, start))) {
            assertThat(output.get().out()).isEqualTo("first runs a b.nl\n");
        }
        pool.shutdown();
        assertThat(root.resolve("builds")).hasContent("built");
    }

    @Test
    void onlyAChangeOfContentBuildsAgain() throws Exception {
        tandem("x");
        edit("first");
        assertThat(tandem("x").err()).isEmpty();
        edit("second");
        assertThat(tandem("x").out()).startsWith("second");
        assertThat(root.resolve("builds")).content().hasLineCount(2);
    }

    @Test
    void aFailedBuildNeverRunsTheOldOne() throws Exception {
        tandem("x");
        edit("broken");
        Cli.Output output = tandem("x");
        assertThat(output).returns(1, Cli.Output::code).returns("", Cli.Output::out);
        assertThat(output.err()).contains("A.java is broken", "build.log");
        edit("first");
        assertThat(tandem("x").out()).startsWith("first");
    }
}
