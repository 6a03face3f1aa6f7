"""What the unconstrained methods share: the start, the measure of progress and the verdict."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from optviz import text
from optviz.arrays import EPS, Array, norm
from optviz.driver import Breakdown, Outcome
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
            f"{method} is for unconstrained problems, but this one has {what}; use ov.barrier"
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


def roundoff(fun: float) -> float:
    """The size below which a change in f cannot be told from noise."""
    return 100 * EPS * max(1.0, abs(fun))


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
    """x + d; the run stalls once d is too short to move x."""
    x = here.x + d
    if norm(d) < 1e-30 or x.tolist() == here.x.tolist():
        raise Breakdown(
            "stalled",
            f"No step lowers f, though ‖∇f‖ = {text.short(here.grad_norm, 2)}. Either tol is "
            "below what round-off allows, f has a kink or an edge here, or grad is wrong.",
        )
    return x


def negative_curvature(eigenvalues: Array) -> bool:
    """Whether the least of the sorted eigenvalues is negative beyond doubt."""
    return bool(eigenvalues[0] < -1e-7 * max(1.0, eigenvalues[-1]))


def verdict(problem: Problem, here: Iterate, tol: float) -> Outcome:
    """The gradient vanishes: say what kind of point this is."""
    if problem._gradient_noise(here.x, here.fun) > math.sqrt(tol):
        return Outcome(
            "stalled", "f is too large for finite differences to see a slope: give grad."
        )
    H = problem.hess(here.x)
    kind = "a stationary point; the Hessian does not settle whether it is a minimizer"
    if np.isfinite(H).all():
        eigenvalues = np.linalg.eigvalsh(H)
        # The point is only near the stationary one, and curvature of order √‖∇f‖ may be gone
        # once there, as it is for x³.
        doubt = 4 * math.sqrt(here.grad_norm) + 1e-12 * abs(eigenvalues).max()
        if eigenvalues[-1] < -doubt:
            kind = "a local maximizer, not a minimizer"
        elif negative_curvature(eigenvalues):
            kind = "a saddle point, not a minimizer"
        elif eigenvalues[0] > doubt:
            kind = "a local minimizer"
    return Outcome("converged", f"‖∇f‖ ≤ {text.short(tol)} at {kind}.")
