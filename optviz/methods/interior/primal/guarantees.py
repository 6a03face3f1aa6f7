"""What the primal methods promise, recomputed from the recorded points."""

import math
from typing import Any

import numpy as np

from optviz.arrays import EPS, norm
from optviz.checks import Inequality, guarantee
from optviz.linalg.definiteness import is_semidefinite
from optviz.methods.interior.primal.records import BarrierStep
from optviz.methods.noise import roundoff
from optviz.trace import Trace


def _off_center(step: BarrierStep) -> float:
    """How far f may be from its value at the true central point."""
    region, x = step._region, step.x
    noise = 100 * EPS * abs(step._weights) @ (abs(region.jacobian(x)) @ abs(x) + 1)
    return float(
        2 * step.mu * step.decrement * (math.sqrt(region.m) + 1) + noise + roundoff(step.fun)
    )


def _convex_at(step: BarrierStep) -> bool:
    region, problem = step._region, step._region.form.problem
    if problem._flat and region.linear:
        return True
    Z, bending = region.basis, region.curvature(step.x, abs(step._weights))
    parts: list[Any] = [problem.hess(step.x), *[bending] * isinstance(bending, np.ndarray)]
    return not Z.size or all(
        is_semidefinite(Z.T @ H @ Z + 1e-9 * abs(H).max() * Z.T @ Z) for H in parts
    )


@guarantee("Interior", "−g(x) > 0")
def interior(trace: Trace, k: int) -> Inequality | None:
    step = trace.steps[k]
    if step.kind in ("start", "phase I") or not step._region.m:
        return None
    return Inequality(float(step._region.slacks(step.x).min()), ">", 0.0)


@guarantee("Gap", "gap = mµ")
def central_gap(trace: Trace, k: int) -> Inequality | None:
    step = trace.steps[k]
    if step.kind != "central":
        return None
    gap = float(step._weights @ step._region.slacks(step.x))
    return Inequality(gap, "=", step._region.m * step.mu, _off_center(step))


@guarantee("Descent along the path", "f(x(µ)) falls with µ")
def path_descends(trace: Trace, k: int) -> Inequality | None:
    step = trace.steps[k]
    if step.kind != "central":
        return None
    earlier = (trace.steps[j] for j in reversed(range(k)))
    before = next((one for one in earlier if one.kind == "central"), None)
    if before is None or before.mu < step.mu or not (_convex_at(before) and _convex_at(step)):
        return None
    return Inequality(step.fun, "≤", before.fun, _off_center(before) + _off_center(step))


@guarantee("Barrier falls", "p⁺ ≤ p")
def barrier_falls(trace: Trace, k: int) -> Inequality | None:
    if trace.steps[k].kind in ("start", "phase I"):
        return None
    before, after = (-np.log(one._region.slacks(one.x)).sum() for one in trace.steps[k - 1 : k + 1])
    return Inequality(float(after), "≤", float(before), 1e-9 * max(1.0, abs(before)))


@guarantee("Dikin's ellipsoid", "‖Δr/r‖ ≤ fraction")
def in_ellipsoid(trace: Trace, k: int) -> Inequality | None:
    step = trace.steps[k]
    if step.kind != "affine":
        return None
    x, region = trace.steps[k - 1].x, step._region
    size = norm(region.jacobian(x) @ step.d / region.slacks(x))
    return Inequality(size, "≤", trace.options["fraction"], 1e-6)


@guarantee("Descent", "f⁺ ≤ f")
def descent(trace: Trace, k: int) -> Inequality | None:
    if trace.steps[k].kind != "affine":
        return None
    before, after = trace.steps[k - 1 : k + 1]
    return Inequality(after.fun, "≤", before.fun, roundoff(before.fun))


BARRIER = (interior, central_gap, path_descends)
CENTER = (interior, barrier_falls)
AFFINE_SCALING = (interior, in_ellipsoid, descent)
