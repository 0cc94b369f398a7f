package org.tandemopt.solver;

import org.tandemopt.Method;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.algencan.Algencan;
import org.tandemopt.internal.method.gillrobinson.BoundConstrained;
import org.tandemopt.internal.method.gillrobinson.LinearlyConstrained;
import org.tandemopt.internal.method.gillrobinson.Sqp;
import org.tandemopt.internal.method.primaldual.AutoMethod;
import org.tandemopt.internal.method.primaldual.PublishedMethod;

/** The algorithm behind each {@link Method}. */
final class Algorithms {
    private Algorithms() {}

    static Algorithm create(Method method, Workspace workspace) {
        return switch (suitable(method, workspace.form.problem())) {
            case ALGENCAN -> new Algencan(workspace);
            case AUTO -> new AutoMethod(workspace);
            case PDBCL -> new BoundConstrained(workspace);
            case PDL1LCL -> new LinearlyConstrained(workspace);
            case PDSQP -> new Sqp(workspace);
            default -> new PublishedMethod(method, workspace);
        };
    }

    private static Method suitable(Method wanted, Problem problem) {
        boolean needsAlgencan = problem.isVariationalInequality() || problem.hasJacobianProducts();
        if (wanted == Method.AUTO) {
            return needsAlgencan || problem.hasHessianProduct() ? Method.ALGENCAN : wanted;
        }
        if (needsAlgencan && wanted != Method.ALGENCAN) {
            String reason = problem.isVariationalInequality()
                    ? "is a variational inequality"
                    : "gives products in place of its Jacobian";
            throw new IllegalArgumentException("method "
                    + Option.METHOD.textIn(Options.defaults().withMethod(wanted)) + " cannot solve " + problem
                    + ", which " + reason + "; use auto or algencan");
        }
        return wanted;
    }
}
