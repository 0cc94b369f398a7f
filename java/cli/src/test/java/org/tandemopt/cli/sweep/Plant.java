package org.tandemopt.cli.sweep;

import java.nio.file.Path;
import org.tandemopt.ampl.NlFile;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.model.VariableGrid;

/** Two units and an import meet a demand. Each unit gives half of what is not imported, at a cost of its square. */
final class Plant {
    private Plant() {}

    static Path write(Path folder) {
        Model model = new Model("plant");
        VariableGrid unit = model.variableGrid("unit", 1, 2).bounds(0, 5000);
        Variable imports = model.variable("imports").fix(0);
        model.minimize(unit.get(0, 0).squared().plus(unit.get(0, 1).squared()));
        model.constraint(
                "demand", unit.get(0, 0).plus(unit.get(0, 1)).plus(imports).equalTo(2));
        model.constraint("=gap", unit.get(0, 0).minus(unit.get(0, 1)).between(-100, 100));
        Path file = folder.resolve("plant.nl");
        NlFile.write(model, file);
        return file;
    }
}
