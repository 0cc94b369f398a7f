package org.tandemopt.internal.kkt;

import org.tandemopt.Options;

class JavaFactorizerTest extends FactorizerContract {
    @Override
    protected Options.LinearSolver solver() {
        return Options.LinearSolver.JAVA;
    }
}
