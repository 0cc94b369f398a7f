"""Solves the same models with Tandem and Ipopt through each of Pyomo's interfaces. Run it by ci/pyomo."""

import logging
import os
import shutil
import subprocess
import tempfile
import unittest
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.fileutils import Executable
from pyomo.contrib.solver.solvers import ipopt

# Pyomo has no type annotations.
Model = Any
Solver = Any
Options = Mapping[str, str | float]

TANDEM = str(Path(os.environ["TANDEM"]).absolute())
IPOPT = shutil.which("ipopt") or "ipopt"
INTERFACES = ("ipopt", "asl", "ipopt_v2", "appsi_ipopt")
# Ipopt moves bounds outwards by default, which shifts its answers by more than its tolerance.
ACCURATE: Options = {"tol": 1e-10, "bound_relax_factor": 0}
AGREEMENT = 1e-6
AMPL_HEADERS = Path("/usr/include/ampl-netlib-solvers")
FUNCTIONS = Path(__file__).parent.parent / "resources/functions.c"


def new_model() -> Model:
    model = pyo.ConcreteModel()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for name in ("ipopt_zL_out", "ipopt_zU_out", "rc"):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return model


def hs071() -> Model:
    model = new_model()
    model.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    x = model.x
    model.cost = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    model.product = pyo.Constraint(expr=x[0] * x[1] * x[2] * x[3] >= 25)
    model.sphere = pyo.Constraint(expr=sum(x[i] ** 2 for i in x) == 40)
    return model


def maximisation() -> Model:
    """A row and a bound are active on each side, so that every sign shows."""
    model = new_model()
    model.x = pyo.Var(range(4), initialize=1.5)
    x = model.x
    x[0].setlb(1)
    x[1].setub(2)
    model.loss = pyo.Expression(expr=x[0] ** 2 + (x[1] - 5) ** 2 + x[2] ** 2 + (x[3] - 4) ** 2)
    model.gain = pyo.Objective(expr=-model.loss, sense=pyo.maximize)
    model.above = pyo.Constraint(expr=pyo.exp(x[2]) + x[0] / 10 >= 7)
    model.between = pyo.Constraint(expr=(-3, x[3] ** 3 + x[1], 3))
    return model


def infeasible() -> Model:
    model = new_model()
    model.x = pyo.Var(range(2), initialize=0.5)
    model.cost = pyo.Objective(expr=model.x[0] - model.x[1])
    model.disc = pyo.Constraint(expr=model.x[0] ** 2 + model.x[1] ** 2 <= 1)
    model.line = pyo.Constraint(expr=model.x[0] + model.x[1] >= 3)
    return model


def with_imported_functions(library: str) -> Model:
    model = new_model()
    model.x = pyo.Var(range(2), initialize=5)
    x = model.x
    entropy = pyo.ExternalFunction(library=library, function="entropy")
    square = pyo.ExternalFunction(library=library, function="weighted_square")
    model.cost = pyo.Objective(expr=entropy(x[0]) + entropy(x[0] * x[1]) + x[1] ** 2)
    model.cap = pyo.Constraint(expr=square(x[0], "0.25", x[1]) <= 1.5)
    return model


def parametric() -> Model:
    """The model of hs071 with its right-hand side as a parameter, in the suffixes of ipopt_sens."""
    model = hs071()
    model.radius = pyo.Var(initialize=40)
    model.sphere.set_value(sum(model.x[i] ** 2 for i in model.x) == model.radius)
    model.held = pyo.Constraint(expr=model.radius == 40)
    for name, item, value in (
        ("sens_state_0", model.radius, 1),
        ("sens_state_1", model.radius, 1),
        ("sens_state_value_1", model.radius, 40.5),
        ("sens_init_constr", model.held, 1),
    ):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.EXPORT))
        model.component(name)[item] = value
    model.sens_sol_state_1 = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.sens_sol_state_1_z_L = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def solver_for(interface: str, executable: str) -> Solver:
    if interface == "asl":
        return pyo.SolverFactory("asl:" + Path(executable).name)
    if interface == "appsi_ipopt":
        solver = pyo.SolverFactory(interface)
        solver.config.executable = Executable(executable)
        return solver
    return pyo.SolverFactory(interface, executable=executable)


@dataclass(frozen=True)
class Answer:
    termination: str
    numbers: dict[str, float]


def solve(model: Model, interface: str, executable: str, options: Options, optimal: bool = True) -> Answer:
    results = solver_for(interface, executable).solve(model, options=dict(options), load_solutions=optimal)
    numbers = {variable.name: variable.value for variable in model.component_data_objects(pyo.Var)}
    for suffix in (model.dual, model.ipopt_zL_out, model.ipopt_zU_out, model.rc):
        numbers |= {f"{suffix.name} {item.name}": value for item, value in suffix.items()}
    return Answer(str(results.solver.termination_condition), numbers)


def solved_hs071() -> Model:
    """The model at Ipopt's optimum, with the multipliers ready to be sent back."""
    model = hs071()
    solve(model, "ipopt", IPOPT, ACCURATE)
    for side in ("L", "U"):
        start = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        model.add_component(f"ipopt_z{side}_in", start)
        start.update(model.component(f"ipopt_z{side}_out"))
        model.component(f"ipopt_z{side}_out").clear()
    return model


class PyomoTest(unittest.TestCase):
    def both(self, make: Callable[[], Model], options: Options, optimal: bool) -> Iterator[tuple[str, Answer, Answer]]:
        for interface in INTERFACES:
            ours, theirs = (solve(make(), interface, e, options, optimal) for e in (TANDEM, IPOPT))
            yield interface, ours, theirs

    def assert_agree(self, ours: Answer, theirs: Answer) -> None:
        self.assertEqual((ours.termination, theirs.termination), ("optimal", "optimal"))
        self.assertTrue(any(name.startswith("dual") for name in ours.numbers))
        self.assertEqual(ours.numbers.keys(), theirs.numbers.keys())
        for name, value in theirs.numbers.items():
            self.assertAlmostEqual(ours.numbers[name], value, delta=AGREEMENT, msg=name)

    def test_values_and_multipliers_match_ipopt(self) -> None:
        for make in (hs071, maximisation):
            for interface, ours, theirs in self.both(make, ACCURATE, optimal=True):
                with self.subTest(interface=interface, model=make.__name__):
                    self.assert_agree(ours, theirs)

    def test_failures_have_ipopts_termination(self) -> None:
        cases: list[tuple[Callable[[], Model], Options, str]] = [
            (infeasible, {}, "infeasible"),
            (hs071, {"max_iter": 2}, "maxIterations"),
        ]
        for make, options, expected in cases:
            for interface, ours, theirs in self.both(make, options, optimal=False):
                with self.subTest(interface=interface, expected=expected):
                    self.assertEqual((ours.termination, theirs.termination), (expected, expected))

    def test_warm_start_reaches_ipopts_answer(self) -> None:
        options = {**ACCURATE, "warm_start_init_point": "yes", "mu_init": 1e-6, "warm_start_bound_push": 1e-6}
        for interface, ours, theirs in self.both(solved_hs071, options, optimal=True):
            with self.subTest(interface=interface):
                self.assert_agree(ours, theirs)

    def test_warm_start_uses_the_multipliers(self) -> None:
        """Two steps do not reach the optimum unless the multipliers are right from the start."""
        for interface in ("ipopt", "asl", "ipopt_v2"):  # appsi_ipopt writes no multipliers.
            for warm, expected in (("yes", "optimal"), ("no", "maxIterations")):
                with self.subTest(interface=interface, warm=warm):
                    options: Options = {"warm_start_init_point": warm, "max_iter": 2}
                    answer = solve(solved_hs071(), interface, TANDEM, options, optimal=False)
                    self.assertEqual(answer.termination, expected)

    def test_options_reach_tandem_through_a_file(self) -> None:
        options: Options = {"OF_max_iter": 1, "OF_print_info_string": "yes", "linear_solver": "ma57"}
        for interface in ("ipopt", "asl", "ipopt_v2"):
            with self.subTest(interface=interface):
                answer = solve(hs071(), interface, TANDEM, options, optimal=False)
                self.assertEqual(answer.termination, "maxIterations")

    def test_the_new_interface_reads_the_log(self) -> None:
        solver = ipopt.Ipopt(executable=TANDEM)
        self.assertTrue(solver.has_linear_solver("mumps"))
        results = solver.solve(
            infeasible(), load_solutions=False, raise_exception_on_nonoptimal_result=False, symbolic_solver_labels=True
        )
        steps = [row["iter"] for row in results.extra_info.iteration_log]
        self.assertEqual(steps, list(range(results.extra_info.iteration_count + 1)))
        self.assertGreater(results.timing_info.Tandem, 0)
        self.assertIn("disc", results.solver_log)
        self.assertGreater(results.extra_info.constraint_violation, 0.1)
        self.assertEqual(results.extra_info.variable_bound_violation, 0)

    def test_a_link_named_ipopt_is_available(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            link = Path(folder, "ipopt")
            link.symlink_to(TANDEM)
            solver = ipopt.Ipopt(executable=str(link))
            self.assertTrue(solver.available())
            self.assertAlmostEqual(solver.solve(hs071()).extra_info.incumbent_objective, 17.0140173, delta=AGREEMENT)

    def test_options_that_change_the_answer_change_it_as_in_ipopt(self) -> None:
        cases: list[tuple[Callable[[], Model], Options]] = [
            # With its damping term, Ipopt's dual error stays at kappa_d times mu, which is above the tolerance.
            (maximisation, {"mu_target": 0.01, "kappa_d": 0, "obj_scaling_factor": 5}),
            (maximisation, {"mu_target": 0.1, "kappa_d": 0}),
            (hs071, {"mu_target": 0.1, "kappa_d": 0}),
            (maximisation, {"bound_relax_factor": 1e-5}),
            (maximisation, {"nlp_upper_bound_inf": 2.5}),
            (hs071, {"obj_scaling_factor": -1}),
        ]
        for make, options in cases:
            with self.subTest(options=options):
                ours, theirs = (solve(make(), "ipopt", e, {**ACCURATE, **options}) for e in (TANDEM, IPOPT))
                self.assert_agree(ours, theirs)

    @unittest.skipUnless(AMPL_HEADERS.is_dir(), "needs Debian's libamplsolver-dev")
    def test_imported_functions_match_ipopt(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            library = f"{folder}/functions.so"
            subprocess.run(["cc", "-shared", "-fPIC", f"-I{AMPL_HEADERS}", FUNCTIONS, "-lm", "-o", library], check=True)
            for interface in ("ipopt", "ipopt_v2"):
                with self.subTest(interface=interface):
                    ours, theirs = (
                        solve(with_imported_functions(library), interface, e, ACCURATE) for e in (TANDEM, IPOPT)
                    )
                    self.assert_agree(ours, theirs)

    def test_estimates_match_ipopt_sens(self) -> None:
        ours, theirs = parametric(), parametric()
        solve(ours, "ipopt", TANDEM, {**ACCURATE, "run_sens": "yes"})
        solve(theirs, "ipopt", IPOPT + "_sens", {**ACCURATE, "run_sens": "yes"})
        for name in ("sens_sol_state_1", "sens_sol_state_1_z_L"):
            self.assertGreater(len(theirs.component(name)), 0)
            for item, value in theirs.component(name).items():
                self.assertAlmostEqual(ours.component(name)[ours.find_component(item.name)], value, delta=1e-5)


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(TANDEM).parent}{os.pathsep}{os.environ['PATH']}"
    logging.getLogger("pyomo").setLevel(logging.ERROR)
    unittest.main()
