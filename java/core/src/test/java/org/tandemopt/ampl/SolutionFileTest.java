package org.tandemopt.ampl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolutionFileTest {
    private static final double[] VALUES = {1, 0.5, -2.25, 0, 2};
    private static final double[] DUALS = {0.25, 0, 0, 0, -3, 1024};
    private static final double[] BOUND_DUALS = {4, 0, -0.5, 0, -7};

    @TempDir
    Path folder;

    @Test
    void theLayoutIsTheOneThatReadersCountOnInAnyLocale() throws IOException {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(written(Samples.EVERY_SEGMENT, "Tandem: Optimal\nSolution Found"))
                    .isEqualTo(" \nTandem: Optimal Solution Found\n\n" + Samples.lines("""
                            Options, 3, 1, 1, 0, 6, 6, 5, 5,
                            2.5e-1, 0, 0, 0, -3, 1024, 1, 5.0e-1, -2.25, 0, 2, objno 0 400,
                            suffix 4 2 13 0 0, ipopt_zU_out, 0 4, 4 0,
                            suffix 4 3 13 0 0, ipopt_zL_out, 0 0, 2 -5.0e-1, 4 -7"""));
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void whenMinimisingAPositiveMultiplierBelongsToTheLowerBound() throws IOException {
        assertThat(written(Samples.EVERY_SEGMENT.replace("O0 1", "O0 0"), "done"))
                .contains("ipopt_zU_out\n0 0\n4 -7\n", "ipopt_zL_out\n0 4\n2 0\n4 0\n");
    }

    @Test
    void theBoundToleranceGoesBackAfterTheCounts() throws IOException {
        assertThat(written(Samples.EVERY_SEGMENT.replace("g3 1 1 0", "g3 1 3 0 1.5"), "done"))
                .contains(Samples.lines("Options, 5, 1, 3, 0, 6, 6, 5, 5, 1.5"));
    }

    @Test
    void aFailureLeavesNothingBehind() throws IOException {
        Path blocked = Files.createDirectories(folder.resolve("m.sol/taken")).getParent();
        assertThatThrownBy(() -> written(Samples.EVERY_SEGMENT, "done"))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageStartingWith("cannot write " + blocked);
        assertThat(folder.toFile().list()).containsExactly("m.sol");
    }

    @Test
    void theSolutionOfAnotherModelIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> written(Samples.minimizing("v0"), "done"))
                .withMessageContaining("5 variables and 6 rows is not for a model of 2 and 0");
    }

    @Test
    void anOutcomeWithoutValuesNeedsOnlyTheHeader() throws IOException {
        Path model = Files.writeString(folder.resolve("m.nl"), Samples.EVERY_SEGMENT.replaceFirst("(?s)C0.*", ""));
        NlFile.writeOutcome(model, folder.resolve("m.sol"), 401, "late");
        assertThat(folder.resolve("m.sol")).content().endsWith(Samples.lines("0, 6, 0, 5, 0, objno 0 401"));
    }

    private String written(String model, String message) throws IOException {
        Path file = folder.resolve("m.sol");
        NlHeader header =
                new NlHeader(new TextInput("m.nl", new ByteArrayInputStream(Samples.Encoding.TEXT.of(model))));
        try (SolWriter writer = new SolWriter(file, header)) {
            writer.writeAnswer(message, DUALS, VALUES, 400);
            writer.writeBoundDuals(Samples.read(model).problem(), BOUND_DUALS, Set.of());
            writer.commit();
        }
        return Files.readString(file);
    }
}
