"""Is a cone solver worth it? Seeded problems of growing size, solved by it and by a general one."""

import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from optviz import arguments
from optviz.arrays import Array
from optviz.methods.conic.nesterov_todd import nesterov_todd
from optviz.problems.convert import smooth
from optviz.problems.normal_form import NormalForm
from optviz.problems.problem import Problem
from optviz.problems.socp import SOCP
from optviz.table import Table

TOL = 1e-6

# Called as solver(problem, x0, tol=…); the result has `x` and `nit`. Any method is one.
Solver = Callable[..., Any]


def slsqp(problem: Problem, x0: Array, tol: float) -> Any:
    """SciPy's SLSQP with exact gradients. Its own test, on a change in f, is set well below tol."""
    from scipy.optimize import minimize

    rows = NormalForm(problem, x0)
    constraints = [
        {"type": "ineq", "fun": lambda x: -rows.g(x), "jac": lambda x: -rows.g_jac(x)},
        {"type": "eq", "fun": rows.h, "jac": rows.h_jac},
    ]
    settings = {"method": "SLSQP", "options": {"ftol": tol / 1000, "maxiter": 500}}
    return minimize(problem.f, x0, jac=problem.grad, constraints=constraints, **settings)


def attempt(
    solver: Solver, problem: Any, x0: Array | None, least: float
) -> tuple[bool, int, float]:
    """Whether it is solved, the iterations and the seconds.

    Solvers are not asked: the point must be feasible, and f the `least` value, to 10 TOL.
    """
    began = time.process_time()
    result = solver(problem, x0, tol=TOL)
    seconds, x = time.process_time() - began, result.x
    general = smooth(problem)
    rows = NormalForm(general, x)
    violation = np.concatenate([[0.0], rows.g(x), abs(rows.h(x))]).max()
    error = abs(general.f(x) - least) / max(1.0, abs(least))
    return (
        bool(violation <= 10 * TOL * max(1.0, abs(x).max()) and error <= 10 * TOL),
        result.nit,
        seconds,
    )


def contest(
    model: SOCP, general: Solver = slsqp, start: float = 0.0
) -> dict[str, tuple[bool, int, float]]:
    """One problem's attempts. The general solver starts with every variable at `start`."""
    reference = nesterov_todd(model)
    if not reference.success:
        raise ValueError(f"the problems must have a solution, but: {reference.message}")
    least = reference._minimization.fun
    forms = {"general, cone form": smooth(model)}
    if hasattr(model, "original"):
        forms["general, original"] = model.original
    return {
        "Nesterov-Todd": attempt(nesterov_todd, model, None, least),
        **{name: attempt(general, f, np.full(f.n or 0, start), least) for name, f in forms.items()},
    }


def cone_experiment(
    make: Callable[..., SOCP],
    sizes: Iterable[int],
    seeds: int = 3,
    *,
    general: Solver = slsqp,
    start: float = 0.0,
) -> dict[str, Table]:
    """Solve `make(size, seed=…)` by `nesterov_todd` and by a general solver, to 10⁻⁶.

    `general` is a method for constrained problems, by default SciPy's SLSQP. It gets the cone form,
    and a QCQP's original form too, and begins with every variable at `start`.

    Returns
    -------
    dict
        A table per solver with a row per `size`: the share `solved`, and the median `iterations`
        and `milliseconds` of the runs that solved.
    """
    seeds, start = arguments.whole("seeds", seeds, at_least=1), arguments.number("start", start)
    tables: dict[str, Table] = {}
    for size in sizes:
        results = [contest(make(size, seed=seed), general, start) for seed in range(seeds)]
        for name in results[0]:
            good = np.array([result[name][1:] for result in results if result[name][0]])
            nit, seconds = np.median(good, axis=0).tolist() if len(good) else (np.nan, np.nan)
            row = {"solved": len(good) / seeds, "iterations": nit, "milliseconds": 1e3 * seconds}
            tables.setdefault(name, Table()).append({"size": size, **row})
    return tables
