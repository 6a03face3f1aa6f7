"""The dogleg beside SciPy's, and the cost of importing the package."""

import subprocess
import sys
from collections.abc import Callable
from functools import partial

from scipy import optimize

import optviz as ov
from benchmarks.timing import report, side_by_side


def compare_doglegs(what: str, problem: ov.Problem, *functions: Callable) -> None:
    f, grad, hess = functions
    peer = partial(optimize.minimize, f, problem.x0, jac=grad, hess=hess, method="dogleg", tol=1e-8)
    ours = partial(ov.trust_region, problem)
    assert peer().success and ours().success
    report(f"dogleg on Rosenbrock, {what}", *side_by_side(ours, peer, rounds=300), at_most=1)


def importing(module: str) -> Callable[[], object]:
    return partial(subprocess.run, [sys.executable, "-c", f"import {module}"], check=True)


def main() -> None:
    formula = ov.examples.rosenbrock()
    compare_doglegs("both on the formula", formula, formula.f, formula.grad, formula.hess)
    functions = optimize.rosen, optimize.rosen_der, optimize.rosen_hess
    compare_doglegs("both on SciPy's functions", ov.Problem(*functions, x0=formula.x0), *functions)
    times = side_by_side(importing("optviz"), importing("scipy.optimize"), rounds=9)
    report("import optviz, against scipy.optimize", *times, at_most=1.3)


if __name__ == "__main__":
    main()
