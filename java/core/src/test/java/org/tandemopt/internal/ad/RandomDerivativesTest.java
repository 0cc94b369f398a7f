package org.tandemopt.internal.ad;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.tandemopt.Derivatives;
import org.tandemopt.model.RandomModel;

class RandomDerivativesTest {
    @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
    void valuesAreThoseOfPlainJavaAndDerivativesThoseOfDifferences(@ForAll long seed) {
        RandomModel random = new RandomModel(seed);
        Derivatives.assertClose(
                "values", Derivatives.of(random.model, random.start).values(), random.values, 1e-12);
        Derivatives.assertMatchDifferences(random.model, random.start);
    }
}
