package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.tandemopt.model.Expressions.cos;
import static org.tandemopt.model.Expressions.sum;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Status;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.Variables;

@Timeout(120)
class MultistartTest {
    static Stream<Arguments> publishedOptima() {
        return Stream.of(
                arguments(MultimodalProblems.sixHumpCamel(), -1.0316284535),
                arguments(MultimodalProblems.goldsteinPrice(), 3),
                arguments(MultimodalProblems.shubert(), -186.7309088),
                arguments(MultimodalProblems.rastrigin(), 0),
                arguments(MultimodalProblems.mishrasBird(), -106.7645367),
                arguments(MultimodalProblems.g08(), 0.0958250414),
                arguments(MultimodalProblems.haverlyPooling(), -400));
    }

    @ParameterizedTest
    @MethodSource("publishedOptima")
    void findsTheGlobalOptimum(Model model, double published) {
        MultistartResult result = Multistart.of(model).withStarts(300).solve();

        assertThat(result.best().isOptimal()).isTrue();
        assertThat(result.best().objective()).isCloseTo(published, within(1e-6 * Math.max(1, Math.abs(published))));
        assertThat(result.optima().stream().mapToInt(LocalOptimum::hits).sum()).isEqualTo(result.count(Status.OPTIMAL));
    }

    @Test
    void theCamelsSixMinimaAreToldApartAndRanked() {
        List<LocalOptimum> optima = Multistart.of(MultimodalProblems.sixHumpCamel())
                .withStarts(300)
                .solve()
                .optima();

        assertThat(optima.stream()
                        .mapToDouble(optimum -> optimum.solution().objective())
                        .toArray())
                .containsExactly(
                        new double[] {-1.031628, -1.031628, -0.215464, -0.215464, 2.104250, 2.104250}, within(1e-6));
    }

    @Test
    void theSeedDecidesTheResultAndTheWorkersDoNot() {
        Multistart search = Multistart.of(MultimodalProblems.rastrigin()).withStarts(30);

        assertThat(summary(search.withWorkers(3)))
                .isEqualTo(summary(search.withWorkers(1)))
                .isNotEqualTo(summary(search.withSeed(1)));
    }

    @Test
    void separationDecidesWhatCountsAsOneOptimum() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-1, 1).start(0.5);
        model.minimize(x.squared().minus(0.01).squared().times(100));

        assertThat(Multistart.of(model).withStarts(20).solve().optima()).hasSize(2);
        assertThat(Multistart.of(model)
                        .withStarts(20)
                        .withSeparation(0.3)
                        .solve()
                        .optima())
                .singleElement()
                .extracting(LocalOptimum::hits)
                .isEqualTo(20);
    }

    @Test
    void withNoFeasiblePointTheBestIsTheLeastInfeasible() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-2, 2).start(1);
        model.constraint(x.squared().minus(1).squared().plus(x.div(2)).atMost(-1));

        MultistartResult result = Multistart.of(model).withStarts(10).solve();

        assertThat(result.optima()).isEmpty();
        assertThat(result.best().status()).isEqualTo(Status.LOCALLY_INFEASIBLE);
        assertThat(result.best().value(x)).isCloseTo(-1.057454, within(1e-3));
    }

    @Test
    void startsThatThrowAreReportedAndOnlyAllOfThemAreFatal() {
        Problem halfDefined = Problem.builder(1)
                .bounds(0, -5, 5)
                .start(-1)
                .minimize(x -> {
                    if (x[0] < 0) {
                        throw new ArithmeticException("negative");
                    }
                    return (x[0] - 3) * (x[0] - 3);
                })
                .build();

        MultistartResult result = Multistart.of(halfDefined).withStarts(9).solve();

        assertThat(result.best().values()[0]).isCloseTo(3, within(1e-5));
        assertThat(result.firstError()).containsInstanceOf(ArithmeticException.class);
        assertThatIllegalStateException()
                .isThrownBy(Multistart.of(halfDefined).withStarts(1)::solve)
                .withCauseInstanceOf(ArithmeticException.class);
    }

    @Test
    void theTimeLimitHoldsForAllStartsTogether() {
        Options limited = Options.defaults().withTimeLimit(Duration.ofMillis(200));

        MultistartResult result = Multistart.of(MultimodalProblems.sixHumpCamel(), limited)
                .withStarts(Integer.MAX_VALUE)
                .solve();

        assertThat(result.starts()).isBetween(1, 1_000_000);
    }

    @Test
    void badSettingsAreRefused() {
        Multistart search = Multistart.of(new Model());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> search.withStarts(0))
                .withMessageContaining("starts");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> search.withRadius(Double.NaN))
                .withMessageContaining("radius");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> search.withSeparation(0))
                .withMessageContaining("separation");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFlatOptimumIsOneOptimum(boolean maximize) {
        Model model = new Model();
        Variables x = model.variables("x", 3).bounds(-5, 5);
        if (maximize) {
            model.maximize(sum(3, k -> x.get(k).pow(4)).unaryMinus());
        } else {
            model.minimize(sum(3, k -> x.get(k).pow(4)));
        }

        assertThat(Multistart.of(model).solve().optima())
                .extracting(LocalOptimum::hits)
                .containsExactly(100);
    }

    @Test
    void anInfeasibleGapKeepsLevelOptimaApart() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-2, 2).start(1.5);
        model.constraint(x.squared().atLeast(1));

        assertThat(Multistart.of(model).withStarts(20).solve().optima()).hasSize(2);
    }

    @Test
    void soDoesABrokenComplementarity() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-1, 1).start(0.5);
        model.complementarity("pair", x, x.unaryMinus());

        assertThat(Multistart.of(model).withStarts(20).solve().optima()).hasSizeGreaterThan(1);
    }

    @Test
    void soDoesALowHillUnderALargeConstant() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-2.4, 2.4).start(0.1);
        model.minimize(cos(x.times(2 * Math.PI)).times(-0.01).plus(1e6));

        assertThat(Multistart.of(model).withStarts(50).solve().optima()).hasSize(5);
    }

    private static List<String> summary(Multistart search) {
        return search.solve().optima().stream()
                .map(optimum -> optimum + Arrays.toString(optimum.solution().values()))
                .toList();
    }
}
