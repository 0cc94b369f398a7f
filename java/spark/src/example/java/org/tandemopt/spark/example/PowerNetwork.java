package org.tandemopt.spark.example;

import static org.tandemopt.model.Expressions.cos;
import static org.tandemopt.model.Expressions.sin;
import static org.tandemopt.model.Expressions.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.tandemopt.model.Expression;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameters;
import org.tandemopt.model.Variables;

/**
 * The cheapest dispatch of an invented alternating-current network, in per-unit quantities. The buses form a ring with
 * chords, every fifth has a generator, and the loads are the model's parameters.
 */
public final class PowerNetwork {
    private static final int BUSES_PER_GENERATOR = 5;
    private static final double REACTIVE_SHARE_OF_LOAD = 0.3;
    private static final double LINE_RATING = 0.65;

    public final Model model = new Model("dispatch");
    public final Parameters load;
    public final Variables output;

    private final int buses;
    private final Variables voltage;
    private final Variables angle;
    private final List<List<Flow>> leaving = new ArrayList<>();

    private record Flow(Expression real, Expression reactive) {}

    public PowerNetwork(int generators) {
        buses = generators * BUSES_PER_GENERATOR;
        load = model.parameters("load", loads(buses, 0));
        output = model.variables("output", generators).bounds(0, 2).start(1);
        Variables reactive = model.variables("reactive", generators).bounds(-1, 1);
        voltage = model.variables("voltage", buses).bounds(0.94, 1.06).start(1);
        angle = model.variables("angle", buses);
        angle.get(0).fix(0);

        for (int bus = 0; bus < buses; bus++) {
            leaving.add(new ArrayList<>());
        }
        for (int bus = 0; bus < buses; bus++) {
            connect(bus, (bus + 1) % buses, 0.06 + 0.01 * (bus % 4));
            if (bus % 3 == 0) {
                connect(bus, (bus + 7) % buses, 0.2);
            }
        }
        model.constraints("realBalance", buses, bus -> {
            Expression sent = sum(leaving.get(bus).stream().map(Flow::real).toList());
            return lessGeneration(sent.plus(load.get(bus)), output, bus).equalTo(0);
        });
        model.constraints("reactiveBalance", buses, bus -> {
            Expression sent = sum(leaving.get(bus).stream().map(Flow::reactive).toList());
            Expression consumed = load.get(bus).times(REACTIVE_SHARE_OF_LOAD);
            return lessGeneration(sent.plus(consumed), reactive, bus).equalTo(0);
        });
        model.minimize(sum(
                generators,
                g -> output.get(g)
                        .times(20 + 6 * (g % 4))
                        .plus(output.get(g).squared().times(4 + g % 3))));
    }

    public int buses() {
        return buses;
    }

    /** The loads of one hour: a daily cycle, with noise at each bus that depends on the hour alone. */
    public static double[] loads(int buses, long hour) {
        SplittableRandom noise = new SplittableRandom(hour);
        double level = 0.2 - 0.06 * Math.cos(2 * Math.PI * (double) hour / 24);
        return noise.doubles(buses, 0.7 * level, 1.3 * level).toArray();
    }

    private void connect(int from, int to, double reactance) {
        Flow forward = flow(from, to, reactance);
        leaving.get(from).add(forward);
        leaving.get(to).add(flow(to, from, reactance));
        model.constraint(
                "rating[" + from + "," + to + "]",
                forward.real().squared().plus(forward.reactive().squared()).atMost(LINE_RATING * LINE_RATING));
    }

    /** The power that enters a line at one end; its resistance is a quarter of its reactance. */
    private Flow flow(int from, int to, double reactance) {
        double resistance = reactance / 4;
        double conductance = resistance / (resistance * resistance + reactance * reactance);
        double susceptance = conductance * reactance / resistance;
        Expression product = voltage.get(from).times(voltage.get(to));
        Expression shift = angle.get(from).minus(angle.get(to));
        Expression inPhase = voltage.get(from).squared().minus(product.times(cos(shift)));
        Expression inQuadrature = product.times(sin(shift));
        return new Flow(
                inPhase.times(conductance).plus(inQuadrature.times(susceptance)),
                inPhase.times(susceptance).minus(inQuadrature.times(conductance)));
    }

    private static Expression lessGeneration(Expression demand, Variables generation, int bus) {
        return bus % BUSES_PER_GENERATOR == 0 ? demand.minus(generation.get(bus / BUSES_PER_GENERATOR)) : demand;
    }
}
