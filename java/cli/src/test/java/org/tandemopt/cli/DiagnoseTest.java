package org.tandemopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnoseTest {
    @TempDir
    Path folder;

    @Test
    void aFailedSolveNamesTheConflictUnasked() throws IOException {
        Cli cli = new Cli(folder);
        cli.write("infeasible_disc_line.row", "in_disc\npast_line\ncost\n");
        assertThat(cli.run(cli.model("infeasible_disc_line"), "-AMPL").out())
                .containsPattern("Finding \\(error\\): (?=.*in_disc).*past_line");
    }

    @Test
    void onlyDiagnoseShowsTheFindingsOfAnOptimalSolve() throws IOException {
        Cli cli = new Cli(folder);
        cli.write("square_duplicate_row.row", "balance\nbalance_again\ncost\n");
        Path model = cli.model("square_duplicate_row");

        assertThat(cli.run(model).out()).contains("Optimal").doesNotContain("Finding");
        Cli.Output output = cli.run("diagnose", model);
        assertThat(output.code()).isZero();
        assertThat(output.out())
                .containsPattern("Finding .*(?=.*balance\\b).*balance_again")
                .doesNotContain("inf_pr");
    }
}
