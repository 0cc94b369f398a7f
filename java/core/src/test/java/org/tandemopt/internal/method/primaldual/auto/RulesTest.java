package org.tandemopt.internal.method.primaldual.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.exp;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tandemopt.Solution;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.primaldual.ChordSteps;
import org.tandemopt.internal.method.primaldual.ProgressTest;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.Variables;
import org.tandemopt.solver.Tandem;

/** The rules of the default method, one at a time. */
class RulesTest {
    private final Model model = new Model();

    @Test
    void theProgressTestLooksBackOverGoodIterationsOnly() {
        ProgressTest test = new ProgressTest(1);
        assertThat(test.passes(10, 0)).isTrue();
        assertThat(test.passes(1, 0)).isTrue();
        assertThat(test.passes(5, 0)).as("still below 0.9 of the first").isTrue();
        assertThat(test.passes(100, 0)).isFalse();
        assertThat(test.passes(4.6, 0)).as("the poor value is not remembered").isFalse();
        assertThat(test.passes(4.6, 0.2)).isTrue();
    }

    @Test
    void thePenaltyStartsStricterWithMoreRowsUnlessTheAttemptIsCareful() {
        Variables x = model.variables("x", 100);
        model.constraints("c", 100, i -> x.get(i).squared().equalTo(1));
        Rig rig = new Rig(model, 1, 0);
        PenaltyRule rule = new PenaltyRule(rig.state, Tuning.ALL_RULES);

        rule.startCold(Attempt.Kind.CAREFUL);
        assertThat(rig.p.sigma).isEqualTo(1e-4);
        rule.startCold(Attempt.Kind.COLD);
        assertThat(rig.p.sigma).isCloseTo(1e-8, within(1e-20));
    }

    @Test
    void thePenaltyFollowsTheStepsDownAndTheCutsUp() {
        Variable x = model.variable("x").start(1);
        model.minimize(x.squared());
        model.constraint(x.squared().atMost(4));
        Rig rig = new Rig(model, 1, 0);
        PenaltyRule rule = new PenaltyRule(rig.state, Tuning.ALL_RULES);
        rule.startCold(Attempt.Kind.COLD);

        rule.tighten(1, 0.5);
        assertThat(rig.p.sigma).isCloseTo(6e-5, within(1e-18));
        rule.tighten(1e-7, 1);
        assertThat(rig.p.sigma).isCloseTo(2e-8, within(1e-18));
        rule.relax(1, 1e-5, true);
        assertThat(rig.p.sigma).as("no cut").isCloseTo(2e-8, within(1e-18));
        rule.relax(0.5, 1e-5, true);
        assertThat(rig.p.sigma).isEqualTo(1e-5);
    }

    @Test
    void theBarrierStartsSmallerWhereManyBoundsFaceAGentleObjective() {
        Variables x = model.variables("x", 1000).lowerBound(0).start(1);
        model.minimize(x.get(0));
        Rig rig = new Rig(model, 1, 0);

        rig.barrier().startCold(0.1);

        assertThat(rig.p.mu).isCloseTo(1e-3, within(1e-15));
        assertThat(rig.state.now.z).containsOnly(0.01);
    }

    @Test
    void theBarrierFallsFastWhenThePredictorReachesComplementarity() {
        model.minimize(model.variable("x").lowerBound(0).start(1));
        Rig rig = new Rig(model, 1, 0);
        BarrierRule rule = rig.barrier();
        rule.startCold(0.1);
        rig.newton.factorize(1);

        rule.predictAndCorrect();

        assertThat(rig.p.mu).isCloseTo(1e-3, within(1e-12));
        assertThat(rig.state.direction.dv[0]).isCloseTo(-0.999, within(1e-9));
    }

    @Test
    void threeShortStepsInARowRaiseTheBarrier() {
        model.constraint(model.variable("x").lowerBound(0).start(1).equalTo(-9));
        Rig rig = new Rig(model, 1, 1e-6);
        rig.point().y[0] = 1;
        JamRule jam = new JamRule(rig.state);

        for (double step : new double[] {0.01, 0.01, 0.5, 0.01, 0.01}) {
            jam.observe(step);
            rig.barrier().raiseTo(jam.wantedBarrier());
        }
        assertThat(rig.p.mu).isEqualTo(1e-6);
        jam.observe(0.01);
        rig.barrier().raiseTo(jam.wantedBarrier());
        assertThat(rig.p.mu).isCloseTo(1e-4, within(1e-15));
    }

    @Test
    void deepCutsPutAFloorUnderTheShiftWhichFullStepsRemove() {
        model.minimize(model.variable("x").start(10).squared());
        Rig rig = new Rig(model, 1, 0);
        ShiftRule rule = rig.shift();
        rig.direct();
        assertThat(rig.newton.system().shiftWeights).containsExactly(0.01);

        rule.dampen(1e-3, 1e-3);
        assertThat(rig.p.shiftFloor).isZero();
        rule.dampen(1e-3, 1e-3);
        assertThat(rig.p.shiftFloor).isCloseTo(2e4, within(1e-6));
        rule.dampen(1, 1);
        assertThat(rig.p.shiftFloor).isCloseTo(2e3, within(1e-6));
    }

    @Test
    void shortStepsRaiseTheBarrierAtAFeasiblePointIfTheObjectiveCouldFall() {
        model.minimize(model.variable("x").lowerBound(0).start(1));
        Rig rig = new Rig(model, 1, 1e-3);
        rig.state.direction.dv[0] = -2;
        JamRule jam = new JamRule(rig.state);

        for (int step = 0; step < 3; step++) {
            jam.observe(0.01);
        }

        assertThat(jam.wantedBarrier()).isCloseTo(0.02, within(1e-15));
    }

    @Test
    void aShiftHoldsTheBarrierForItsFirstThreeChoices() {
        Variables x = model.variables("x", 2).start(1, 0);
        model.minimize(x.get(0)
                .plus(model.variable("t").lowerBound(0).start(1))
                .minus(x.get(1).squared())
                .plus(x.get(0).squared()));
        Rig rig = new Rig(model, 1, 0);
        BarrierRule rule = rig.barrier();
        rule.startCold(0.9);
        rig.newton.factorize(1);
        rig.newton.system().diagonal[2] = 1;
        rig.newton.system().factorize(3, 1);

        for (int choice = 0; choice < 3; choice++) {
            rule.predictAndCorrect();
            assertThat(rig.p.mu).isEqualTo(0.9);
        }
        rule.predictAndCorrect();
        assertThat(rig.p.mu).isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource({"0, -3", "-1e9, -2e6"})
    void withManyRowsAStepThatABoundCutsAtMostQuadruplesTheMultipliers(double bound, double multiplier) {
        Variables x = model.variables("x", 200);
        Variable t = model.variable("t").lowerBound(bound).start(1);
        model.minimize(x.get(0).squared().times(1e6).plus(t.plus(1).squared()));
        model.constraints("c", 200, i -> x.get(i).equalTo(1));
        Rig rig = new Rig(model, 1e-16, 1e-3);

        rig.search(Attempt.Kind.COLD);

        assertThat(rig.point().y[0]).isCloseTo(multiplier, within(1e-2));
    }

    @Test
    void stepsThatMoveAndGainNothingPutAFloorUnderTheShift() {
        model.minimize(model.variable("x").start(1).squared());
        Rig rig = new Rig(model, 1, 0);
        ShiftRule rule = rig.shift();
        rig.direct();

        for (int step = 0; step < 5; step++) {
            rule.dampen(1, 1);
            assertThat(rig.p.shiftFloor).isZero();
            rig.state.record();
        }
        rule.dampen(1, 1);

        assertThat(rig.p.shiftFloor).as("ten times the curvature").isCloseTo(20, within(1e-9));
    }

    @Test
    void theCloseEstimateIsUnbiasedAlongALongChainOfRows() {
        int m = 30_000;
        Variables x = model.variables("x", m);
        model.minimize(x.get(m - 1));
        model.constraint(x.get(0).equalTo(0));
        model.constraints("next", 1, m, k -> x.get(k).equalTo(x.get(k - 1)));
        Rig rig = new Rig(model, 1, 0);

        rig.start.estimateMultipliersClosely(10);

        assertThat(rig.point().y[0]).isCloseTo(-1, within(1e-3));
    }

    @Test
    void chordStepsConvergeWithoutANewFactorisation() {
        Variable x = model.variable("x").start(0.02);
        model.minimize(exp(x).minus(x));
        Rig rig = new Rig(model, 1, 0);
        rig.search(Attempt.Kind.COLD);
        assertThat(rig.point().v[0]).isGreaterThan(1e-4);

        new ChordSteps(rig.state, rig.newton, rig.residual).take(1e-10);

        assertThat(rig.point().v[0]).isCloseTo(0, within(1e-9));
    }

    @Test
    void aTrialContractsIfItsCorrectionIsShortAndTheRowsAreStillFar() {
        Variable x = model.variable("x").start(3);
        model.minimize(x);
        model.constraint(x.squared().equalTo(1));
        Rig rig = new Rig(model, 1e-10, 0);
        double step = Math.abs(rig.direct().dv[0]);
        Contraction contraction = new Contraction(rig.state);
        contraction.observe();

        contraction.setCorrectionLength(0.4 * step);
        assertThat(contraction.accepts(1)).isTrue();
        assertThat(contraction.accepts(0.5)).isFalse();

        rig.start.at(new double[] {1.001}, 0);
        rig.state.record();
        contraction.observe();
        assertThat(contraction.accepts(1))
                .as("near the rows, the objective counts")
                .isFalse();
    }

    @Test
    void aStepOntoAPlateauIsCutBack() {
        Variable x = model.variable("x").start(0.999 / Math.sqrt(2));
        model.minimize(exp(x.squared().times(-1))
                .times(-1)
                .plus(exp(x.minus(1).times(20)).times(1e-3)));

        Solution solution = Tandem.solve(model);

        assertThat(solution.isOptimal()).isTrue();
        assertThat(solution.objective()).isCloseTo(-1, within(1e-9));
    }

    @Test
    void aRejectedChordStepLeavesTheDirectionAsItWas() {
        Variable x = model.variable("x").lowerBound(0).start(3);
        model.minimize(x.minus(1).pow(4));
        Rig rig = new Rig(model, 1, 1e-3);
        rig.search(Attempt.Kind.WARM);
        double[] before = rig.state.direction.dv.clone();

        assertThat(new ChordSteps(rig.state, rig.newton, rig.residual).take(1e-12))
                .isPositive();

        assertThat(rig.state.direction.dv).containsExactly(before);
    }

    @Test
    void aSaddleIsLeftEvenWhereTheBarrierHidesIt() {
        model.minimize(model.variable("x").bounds(-1, 1).squared().times(-0.1));
        Rig rig = new Rig(model, 1e-4, 0.1);

        assertThat(new SaddleEscape(rig.state, rig.newton, rig.barrier()).tryToLeave(false))
                .isTrue();
        assertThat(rig.point().f).isLessThan(-0.01);
    }

    @Test
    void aMinimumOnARowIsNotMistakenForASaddle() {
        Variables x = model.variables("x", 2);
        model.minimize(x.get(0).squared().minus(x.get(1).squared()));
        model.constraint(x.get(1).equalTo(0));
        Rig rig = new Rig(model, 1e-4, 0);

        assertThat(new SaddleEscape(rig.state, rig.newton, rig.barrier()).tryToLeave(false))
                .isFalse();
    }
}
