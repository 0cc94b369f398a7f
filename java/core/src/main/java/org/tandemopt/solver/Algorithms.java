package org.tandemopt.solver;

import org.tandemopt.Method;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.primaldual.AutoMethod;
import org.tandemopt.internal.method.primaldual.PublishedMethod;

/** The algorithm behind each {@link Method}. */
final class Algorithms {
    private Algorithms() {}

    static Algorithm create(Method method, Workspace workspace) {
        return switch (method) {
            case AUTO -> new AutoMethod(workspace);
            default -> new PublishedMethod(method, workspace);
        };
    }
}
