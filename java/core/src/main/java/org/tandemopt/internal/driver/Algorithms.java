package org.tandemopt.internal.driver;

import java.util.ArrayList;
import java.util.List;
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
import org.tandemopt.internal.method.primaldual.auto.AutoMethod;
import org.tandemopt.internal.method.primaldual.published.PublishedMethod;

/** The algorithm behind each {@link Method}, and what is tried when it fails. */
final class Algorithms {
    static final List<Fallback> SEARCHES =
            List.of(Fallback.SEEK_FROM_START, Fallback.SEEK_NEAR_START, Fallback.SEEK_NEAR_ZERO);

    private static final List<Fallback> RESTARTS =
            List.of(Fallback.AFRESH, Fallback.AFRESH, Fallback.OWN_UNITS, Fallback.AFRESH, Fallback.AFRESH);

    private Algorithms() {}

    static Algorithm create(Method method, Workspace workspace) {
        return switch (method) {
            case ALGENCAN -> new Algencan(workspace);
            case AUTO -> new AutoMethod(workspace);
            case PDBCL -> new BoundConstrained(workspace);
            case PDL1LCL -> new LinearlyConstrained(workspace);
            case PDSQP -> new Sqp(workspace);
            default -> new PublishedMethod(method, workspace);
        };
    }

    static List<Fallback> fallbacks(Method method, Options options, boolean warm) {
        boolean published = options.get(Option.VARIANT) == Options.Variant.PUBLISHED;
        List<Fallback> fallbacks = new ArrayList<>(warm ? List.of(Fallback.COLD) : List.of());
        switch (method) {
            case AUTO -> {
                fallbacks.add(Fallback.CAREFUL);
                fallbacks.add(Fallback.OWN_UNITS);
                fallbacks.addAll(SEARCHES);
                fallbacks.add(Fallback.STRICT_FROM_BEST);
                fallbacks.add(Fallback.AFRESH);
            }
            case ALGENCAN ->
                fallbacks.addAll(
                        published
                                ? List.of()
                                : List.of(
                                        Fallback.STRICT_FROM_START,
                                        Fallback.AFRESH,
                                        Fallback.AFRESH,
                                        Fallback.OWN_UNITS));
            case PDBCL, PDL1LCL -> fallbacks.addAll(RESTARTS);
            case PDSQP -> fallbacks.addAll(published ? List.of() : RESTARTS);
            default -> fallbacks.addAll(published ? List.of() : List.of(Fallback.OWN_UNITS));
        }
        if (options.get(Option.SCALING) != Options.Scaling.AUTO) {
            fallbacks.removeAll(List.of(Fallback.OWN_UNITS));
        }
        return fallbacks;
    }

    static boolean autoSuits(Problem problem) {
        return suitable(Method.AUTO, problem) == Method.AUTO;
    }

    /** The method that stands for the one wanted on this problem. */
    static Method suitable(Method wanted, Problem problem) {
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
