package org.tandemopt.internal.termination;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.Workspaces;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.Variables;

/** Verdicts on points that no method has chosen. */
class JudgeTest {
    private final Model model = new Model();
    private Judge judge;
    private StandardForm form;
    private Point point;

    @Test
    void anAttemptThatGetsNowhereEndsOnlyIfAnotherCanFollow() {
        beginOnParabola();

        assertThat(stepsUntilVerdict(true, 0)).isBetween(200, 202);
        assertThat(stepsUntilVerdict(false, 0)).isEqualTo(1000);
    }

    @Test
    void anAttemptThatDescendsJustOffItsRowsGoesOn() {
        beginOnParabola();

        assertThat(stepsUntilVerdict(true, 0.01)).isEqualTo(1000);
        assertThat(judge.isFeasible()).isFalse();
        assertThat(judge.idleSteps()).isZero();
    }

    @Test
    void multipliersThatFadeAlongAChainStillShowInfeasibility() {
        int links = 80;
        Variables x = model.variables("x", links + 1);
        x.get(links).bounds(0, 0);
        model.constraint(x.get(0).equalTo(1));
        model.constraints("next", links, k -> x.get(k).equalTo(x.get(k + 1).times(0.8)));
        begin();
        place(new double[links + 1]);
        point.v[form.n] = 1;
        form.updateResidual(point);
        point.y[0] = -1;
        for (int k = 0; k < links; k++) {
            point.y[k + 1] = Math.pow(0.8, k);
        }
        judge.assess(point);

        assertThat(judge.infeasibleAt(point)).isEqualTo(Status.LOCALLY_INFEASIBLE);
    }

    @Test
    void aUnitFarBeyondTheBoundsLoosensNothing() {
        Variable x = model.variable("x").bounds(0, 5).start(1);
        model.minimize(x.minus(3).squared());
        begin();
        form.units.multiplyVariable(0, 1e-30);
        form.applyUnits();

        place(1e-30);

        assertThat(judge.assess(point)).isEqualTo(Solution.Quality.FEASIBLE);
    }

    @Test
    void aLooseToleranceStillSeeksRowsThatMeetItInTheirOwnUnits() {
        model.constraint(model.variable("x").times(1000).equalTo(1000));
        begin();
        judge.begin(Options.defaults().withTolerance(1e-6), Double.POSITIVE_INFINITY);

        place(1 + 1e-8);
        judge.follow(point, 0, 0);
        assertThat(judge.hasOptimalPoint()).isTrue();
        assertThat(judge.verdict(point)).isNull();
        place(1 + 1e-10);
        judge.follow(point, 0, 0);
        assertThat(judge.verdict(point)).isEqualTo(Status.OPTIMAL);
    }

    private void beginOnParabola() {
        Variables x = model.variables("x", 2);
        model.maximize(x.get(0));
        model.constraint(x.get(1).equalTo(x.get(0).squared()));
        begin();
    }

    /** Walks along the parabola, a little off it. */
    private int stepsUntilVerdict(boolean replaceable, double stride) {
        judge.beginAttempt(replaceable);
        for (int step = 0; step < 1000; step++) {
            double along = 1 + stride * step;
            place(along, along * along * (1 + 1e-4 + 1e-8 * step));
            judge.follow(point, 0, 0);
            Status verdict = judge.verdict(point);
            if (verdict != null) {
                assertThat(verdict).isEqualTo(Status.STALLED);
                return step;
            }
        }
        return 1000;
    }

    private void begin() {
        Problem problem = model.toProblem();
        Workspace workspace = Workspaces.begun(problem, Options.defaults());
        judge = workspace.judge;
        form = workspace.form;
        point = workspace.point;
    }

    private void place(double... x) {
        System.arraycopy(x, 0, point.v, 0, x.length);
        point.rho = 1;
        form.evaluate(point);
        form.differentiate(point);
        form.updateLagrangian(point);
    }
}
