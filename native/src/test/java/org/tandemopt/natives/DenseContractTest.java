package org.tandemopt.natives;

import org.tandemopt.Options;
import org.tandemopt.internal.kkt.FactorizerContract;

class DenseContractTest extends FactorizerContract {
    @Override
    protected Options.LinearSolver solver() {
        return Options.LinearSolver.DENSE;
    }
}
