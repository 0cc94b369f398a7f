package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StartingPoint;
import org.tandemopt.internal.kkt.InertiaCorrection;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.Workspaces;
import org.tandemopt.internal.method.primaldual.Direction;
import org.tandemopt.internal.method.primaldual.NewtonStep;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.Residual;
import org.tandemopt.internal.method.primaldual.Start;
import org.tandemopt.internal.method.primaldual.State;
import org.tandemopt.internal.method.primaldual.StepOutcome;
import org.tandemopt.model.Model;

/** The parts of the primal-dual loop at a model's start, unscaled, for testing one rule at a time. */
final class Rig {
    final State state;
    final Parameters p;
    final NewtonStep newton;
    final Residual residual;
    final Start start;

    Rig(Model model, double sigma, double mu) {
        Problem problem = model.toProblem();
        Options options = Options.defaults().withScaling(Options.Scaling.NONE);
        Workspace workspace = Workspaces.begun(problem, options);
        state = new State(workspace);
        p = state.parameters;
        newton = new NewtonStep(state, InertiaCorrection.predicting());
        residual = new Residual(state);
        start = new Start(state, newton, residual);
        start.at(problem.start(), StartingPoint.PUSH);
        p.sigma = sigma;
        p.mu = mu;
        state.record();
        residual.measure();
    }

    Point point() {
        return state.point();
    }

    BarrierRule barrier() {
        return new BarrierRule(state, newton, residual, Tuning.ALL_RULES);
    }

    ShiftRule shift() {
        ShiftRule rule = new ShiftRule(state, newton, Tuning.ALL_RULES);
        rule.reset();
        return rule;
    }

    /** Computes the Newton direction at the current point. */
    Direction direct() {
        newton.factorize(p.sigma);
        newton.solve(state.direction);
        return state.direction;
    }

    /** Takes one step of the default method's search. */
    StepOutcome search(Attempt.Kind attempt) {
        CorrectingSearch search = new CorrectingSearch(state, newton, Tuning.ALL_RULES);
        search.reset(attempt);
        direct();
        return search.move(false);
    }
}
