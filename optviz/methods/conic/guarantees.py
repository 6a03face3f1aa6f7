"""What the cone methods promise, recomputed from the recorded points."""

import math
from typing import Any

import numpy as np

from optviz.arrays import EPS, norm
from optviz.checks import Inequality, guarantee
from optviz.methods.conic.potential import DECREASE, potential
from optviz.trace import Trace


def _pair(step: Any) -> tuple[Any, Any, Any]:
    """The cones, s and z that the method works on; for potential reduction, with the bound."""
    if hasattr(step, "scaling"):
        return step.scaling.cones, step.s, step.z
    m, pair = len(step.s), step._pair
    return step._cones, np.append(step.s, pair.s[m:]), np.append(step.z, pair.z[m:])


def _potential(trace: Trace, k: int) -> float:
    return potential(*_pair(trace.steps[k]), trace.options["nu"])


@guarantee("Inside the cones", "t − ‖u‖ > 0")
def inside(trace: Trace, k: int) -> Inequality | None:
    cones, s, z = _pair(trace.steps[k])
    return Inequality(min(cones.depth(s), cones.depth(z)), ">", 0.0) if cones.count else None


@guarantee("Weak duality", "dual ≤ primal")
def weak_duality(trace: Trace, k: int) -> Inequality | None:
    """It takes feasible points; what is left of their residuals is forgiven, and no more."""
    step = trace.steps[k]
    if trace.method == "phase_one":
        return Inequality(step.least_t, "≤", step.t, 1e-9 * max(1.0, abs(step.t)))
    program, x, y, z = step._program, step.full_x, step.y, step.z
    primal = float(program.c @ x + program.socp.constant)
    dual = float(program.socp.constant - program.b @ z - program.g @ y)
    left = max(step.primal_residual, step.dual_residual)
    if trace.method == "potential_reduction":  # The bound's term makes z feasible.
        dual -= trace.options["radius"] * norm(z @ program.A - y @ program.F - program.c)
        left = step.primal_residual
    elif left > trace.options["tol"]:
        return None
    rows = abs(program.A) @ abs(x) + abs(program.b) + program.row_sizes
    equalities = abs(program.F) @ abs(x) + abs(program.g) + program.equality_sizes
    terms = abs(z) @ rows + abs(y) @ equalities + abs(x) @ (abs(program.c) + program.column_sizes)
    return Inequality(dual, "≤", primal, (left + 100 * EPS) * float(terms))


@guarantee("Gap bound", "η ≤ exp(Φ/(ν√(2N)))")
def gap_bound(trace: Trace, k: int) -> Inequality:
    cones, step = _pair(trace.steps[k])[0], trace.steps[k]
    exponent = _potential(trace, k) / (trace.options["nu"] * math.sqrt(2 * cones.count))
    return Inequality(step.eta, "≤", float(np.exp(exponent)), 1e-9 * step.eta)


@guarantee("Potential falls", f"Φ⁺ ≤ Φ − {DECREASE}")
def potential_falls(trace: Trace, k: int) -> Inequality | None:
    if k == 0:
        return None
    return Inequality(_potential(trace, k), "≤", _potential(trace, k - 1) - DECREASE)


@guarantee("Scaling", "‖Wz − W⁻¹s‖ = 0")
def one_scaled_point(trace: Trace, k: int) -> Inequality:
    step = trace.steps[k]
    W = step.scaling
    # Near the boundary, applying W cancels terms w₀² times as large as the result.
    scaled, stretch = W @ step.z, W.w.max(initial=1.0) ** 2
    difference = norm(scaled - W.inverse @ step.s)
    return Inequality(difference, "=", 0.0, 1e3 * EPS * stretch * norm(scaled))


POTENTIAL = (inside, weak_duality, gap_bound, potential_falls)
NESTEROV_TODD = (inside, weak_duality, one_scaled_point)
