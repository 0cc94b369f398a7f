package org.tandemopt.model.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tandemopt.Options;
import org.tandemopt.Solution;
import org.tandemopt.ampl.NlFile;
import org.tandemopt.model.Model;
import org.tandemopt.solver.Tandem;

class GalleryTest {
    private static final int SIZE = 200;

    static List<Model> models() {
        return List.of(Gallery.optimalControl(SIZE), Gallery.ellipticControl(SIZE), Gallery.luksanVlcek(SIZE));
    }

    @ParameterizedTest
    @MethodSource("models")
    void eachModelHasItsSizeAndSolves(Model model) {
        assertThat(model.toProblem().variableCount()).isBetween(SIZE, SIZE + 2);
        assertThat(Tandem.solve(model).isOptimal()).isTrue();
    }

    @Test
    void luksanVlcekHasItsKnownMinimum() {
        assertThat(Tandem.solve(Gallery.luksanVlcek(SIZE)).objective()).isCloseTo(6.23245863244, within(1e-7));
    }

    @ParameterizedTest
    @MethodSource("models")
    void ipoptSolvesTheWrittenFileToTheSameAnswer(Model model, @TempDir Path folder) throws Exception {
        Optional<Path> ipopt = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> Path.of(directory, "ipopt"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(ipopt.isPresent(), "ipopt is not on the PATH");
        NlFile.write(model, folder.resolve("m.nl"));
        Process process = new ProcessBuilder(ipopt.get().toString(), "m", "-AMPL", "tol=1e-11")
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(process.waitFor()).isZero();
        Solution ours = Tandem.solve(model, Options.defaults().withTolerance(1e-11));
        assertThat(valuesIn(folder.resolve("m.sol"), ours.values().length))
                .containsExactly(ours.values(), within(1e-4));
    }

    private static double[] valuesIn(Path solution, int count) throws IOException {
        List<String> lines = Files.readAllLines(solution);
        int end = lines.indexOf("objno 0 0");
        return lines.subList(end - count, end).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
