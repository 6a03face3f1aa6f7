"""What the unconstrained methods share: the start, the measure of progress and the verdict."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from optviz import text
from optviz.arrays import EPS, Array, norm
from optviz.driver import Breakdown, Outcome
from optviz.methods.noise import HIDDEN_SLOPE, roundoff, slope_is_hidden
from optviz.problems.problem import Problem
from optviz.trace import Step


@dataclass(frozen=True, eq=False, kw_only=True)
class Iterate(Step):
    grad: Array
    grad_norm: float

    def is_finite(self) -> bool:
        return super().is_finite() and math.isfinite(self.grad_norm)


def state_at(problem: Problem, x: Array, fun: float | None = None) -> dict[str, Any]:
    """The fields of an Iterate at `x`."""
    grad = problem.grad(x)
    fun = problem.f(x) if fun is None else fun
    return {"x": x, "fun": fun, "grad": grad, "grad_norm": norm(grad)}


def first_iterate(method: str, problem: Problem, x0: ArrayLike | None) -> Iterate:
    """Check that `method` can take the problem from `x0`."""
    if problem.constrained:
        what = "constraints" if problem.constraints else "bounds"
        raise ValueError(
            f"{method} is for unconstrained problems, but this one has {what}; "
            "ov.trust_region_sqp takes it"
        )
    start = Iterate(**state_at(problem, problem.start(x0)))
    if not start.is_finite():
        what = "the gradient of f" if math.isfinite(start.fun) else "f"
        raise ValueError(
            f"{what} is NaN or infinite at x0 = {text.point(start.x)}; start inside its domain"
        )
    return start


def hessian(problem: Problem, x: Array) -> Array:
    H = problem.hess(x)
    if not math.isfinite(np.add.reduce(H, axis=None)):
        raise Breakdown("failed", f"The Hessian is NaN or infinite at {text.point(x)}.")
    return H


def actual_reduction(problem: Problem, here: Iterate, d: Array, fun: float) -> float:
    """ared = f(x) − f(x + d), given `fun` = f(x + d)."""
    ared = here.fun - fun
    noise = roundoff(here.fun)
    if not (abs(ared) <= noise and abs(here.grad @ d) <= noise):
        return ared
    # Next to a minimizer the subtraction has no digits left, but the slopes still have, so
    # integrate them (Hager and Zhang). If they did not change, the step is merely too short.
    grad = problem.grad(here.x + d)
    if norm(grad - here.grad) < 1e-6 * here.grad_norm:
        return ared
    return float(-(here.grad + grad) @ d / 2)


def trial_point(here: Iterate, d: Array) -> Array:
    """x + d; the run stalls once d is lost in the last digits of x."""
    x = here.x + d
    pairs = zip(d.tolist(), here.x.tolist(), strict=True)
    if all(abs(move) <= 2 * EPS * abs(entry) + 1e-30 for move, entry in pairs):
        raise Breakdown(
            "stalled",
            f"No step lowers f, though ‖∇f‖ = {text.short(here.grad_norm, 2)}. Either tol is "
            "below what round-off allows, f has a kink or an edge here, or grad is wrong.",
        )
    return x


def negative_curvature(eigenvalues: Array) -> bool:
    """Whether the least of the sorted eigenvalues is negative beyond doubt."""
    return bool(eigenvalues[0] < -1e-7 * max(1.0, eigenvalues[-1]))


def verdict(problem: Problem, here: Iterate, tol: float, H: Array | None = None) -> Outcome:
    """The gradient vanishes: say what kind of point this is. `H` spares evaluating it again."""
    if slope_is_hidden(problem, here, tol):
        return HIDDEN_SLOPE
    good, bad = ("minimizer", "maximizer")[:: int(problem._sign)]
    kind = {
        "lowest": f"a local {good}",
        "highest": f"a local {bad}, not a {good}",
        "saddle": f"a saddle point, not a {good}",
        "not lowest": f"a stationary point that is not a {good}",
        "unsettled": f"a stationary point; the Hessian does not settle whether it is a {good}",
    }[_nature(problem, here, problem.hess(here.x) if H is None else H)]
    return Outcome("converged", f"‖∇f‖ ≤ {text.short(tol)} at {kind}.")


def _nature(problem: Problem, here: Iterate, H: Array) -> str:
    if not np.isfinite(H).all():
        return "unsettled"
    curvatures, axes = np.linalg.eigh(H)
    if problem._may_have_kinks:  # At a kink the derivatives are conventions, so ask f itself.
        h = 1e-6 * max(1.0, norm(here.x))
        floor = here.fun - h * here.grad_norm + h * h * min(curvatures[0], 0) - roundoff(here.fun)
        if (problem.values(here.x + h * np.vstack([axes.T, -axes.T])) < floor).any():
            return "not lowest"

    # x is only near the stationary point. A curvature counts if it lasts to as far beyond it,
    # which that of x³ does not.
    clear = abs(curvatures) > 1e-12 * abs(curvatures).max()
    newton = -axes[:, clear] @ (here.grad @ axes[:, clear] / curvatures[clear])
    beyond = problem.hess(here.x + 2 * newton)
    if not np.isfinite(beyond).all():
        return "unsettled"
    lasting = clear & (np.linalg.eigvalsh(beyond) * curvatures > 0.5 * curvatures**2)
    up, down = lasting & (curvatures > 0), lasting & (curvatures < 0)
    if up.all() or down.all():
        return "lowest" if up.all() else "highest"
    return "unsettled" if not down.any() else "saddle" if up.any() else "not lowest"
