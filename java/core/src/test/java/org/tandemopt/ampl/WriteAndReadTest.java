package org.tandemopt.ampl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tandemopt.model.Expressions.sin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tandemopt.Derivatives;
import org.tandemopt.Problem;
import org.tandemopt.ampl.Samples.Encoding;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.RandomModel;
import org.tandemopt.model.UserFunction;
import org.tandemopt.model.Variable;
import org.tandemopt.model.VariableGrid;

class WriteAndReadTest {
    @TempDir
    Path folder;

    @Property(tries = 150, seed = "2", shrinking = ShrinkingMode.OFF)
    void aRandomModelComesBackTheSameInEveryEncoding(@ForAll long seed) throws IOException {
        Problem problem = new RandomModel(seed).model.toProblem();
        Path scratch = Files.createTempDirectory("tandem");
        NlFile.write(problem, scratch.resolve("m.nl"));
        String text = Files.readString(scratch.resolve("m.nl"));
        for (String name : new String[] {"m.nl", "m.row", "m.col", ""}) {
            Files.delete(scratch.resolve(name));
        }
        for (Encoding encoding : Encoding.values()) {
            SameProblem.assertSame(Samples.read(encoding.of(text)).problem(), problem);
        }
    }

    @Test
    void scalingAndComplementarityComeBack() {
        Problem problem = Samples.read(Samples.EVERY_SEGMENT).problem();
        SameProblem.assertSame(writtenAndRead(problem, "m.nl"), problem);
    }

    @Test
    void namesAndTheCurrentParametersComeBackFromACompressedFile() throws IOException {
        Model model = new Model();
        VariableGrid flow = model.variableGrid("flow", 1, 2);
        model.constraint("größe", flow.get(0, 1).times(model.parameter("p", 2)).atMost(1));
        Problem read =
                writtenAndRead(model.toProblem().toBuilder().parameter(0, 5).build(), "m.nl.gz");
        assertThat(Files.readAllBytes(folder.resolve("m.nl.gz"))).startsWith(0x1F, 0x8B);
        assertThat(read.variableName(1)).isEqualTo("flow[0,1]");
        assertThat(read.rowName(0)).isEqualTo("größe");
        assertThat(Derivatives.of(read, 0, 3).values()).containsExactly(15, 0);
    }

    @Test
    void whatCannotBeWrittenOutInPlaceBecomesDefinedVariables() throws IOException {
        Model model = new Model();
        Expression y = model.variable("x").start(0.3);
        Expression rate = model.variable("u").start(0.2).times(model.parameter("h", 0.01));
        for (int k = 0; k < 200; k++) {
            y = y.plus(sin(y).times(rate));
        }
        model.minimize(y);
        model.constraint(y.squared().atMost(2));
        SameProblem.assertSame(writtenAndRead(model.toProblem(), "m.nl"), model.toProblem());
        assertThat(Files.readString(folder.resolve("m.nl")))
                .contains("\nV2 0 0\n")
                .hasSizeLessThan(100_000);
    }

    @Test
    void codeIsRefusedByNameAndLeavesNoFile() {
        Model model = new Model("plant");
        Variable x = model.variable("x");
        model.minimize(
                UserFunction.of("enthalpy", Math::exp, Math::exp, Math::exp).apply(x));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NlFile.write(model, folder.resolve("m.nl")))
                .withMessage("'plant' calls the user function 'enthalpy', which has no formula");
        Problem callbacks = Problem.builder(1).minimize(at -> at[0]).build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NlFile.write(callbacks, folder.resolve("m.nl")))
                .withMessageContaining("has callbacks");
        assertThat(folder).isEmptyDirectory();
    }

    private Problem writtenAndRead(Problem problem, String name) {
        NlFile.write(problem, folder.resolve(name));
        return NlFile.read(folder.resolve(name)).problem();
    }
}
