"""Proofs of optimality, infeasibility and unboundedness, verified on the unscaled data.

Every equation is judged against the size of its own terms, so no choice of units can fake one.
"""

from collections.abc import Iterator

import numpy as np

from optviz.arrays import Array
from optviz.methods.interior.primal_dual.standard_form import Point, StandardForm

# A certificate is exact for data that differs from the user's by this much, entry by entry.
_ACCURACY = 1e-10


def optimality_error(form: StandardForm, point: Point, fun: float) -> float:
    """The largest relative error in primal feasibility, dual feasibility and the objective."""
    units, x = form.units, point.primal
    primal, dual = (abs(residual) for residual in form.residuals(point))
    primal_terms, dual_terms = form.term_sizes(point)
    primal_floor = np.minimum(units.rows, 1 + abs(form.b).max(initial=0))
    dual_floor = np.minimum(units.objective / units.x, 1 + abs(form.c).max(initial=0))
    # What the residuals can hide of the objective counts toward the gap.
    gap = point.x @ point.s + abs(point.y) @ primal + abs(x) @ dual
    noise = 1e-7 * float(abs(point.y) @ primal_terms + abs(x) @ dual_terms)
    scale = max(abs(fun), min(1.0, units.objective))
    errors = [
        (primal / (primal_terms + primal_floor)).max(initial=0),
        (dual / (dual_terms + dual_floor)).max(initial=0),
        gap / min(scale + noise, 100 * scale),
    ]
    return float(np.max(errors))


def proves_infeasible(form: StandardForm, y: Array) -> bool:
    """Farkas: if Aᵀy ≤ 0 and bᵀy > 0, then no x ≥ 0 has Ax = b."""
    for ray in _without_dust(y, y * form.units.rows):
        excess = form.At @ ray
        excess[: form.n] = excess[: form.n].clip(0)
        error = _relative(excess, abs(ray) @ form.sizes[0])
        if _decisive(error, _relative(max(float(form.b @ ray), 0.0), abs(form.b) @ abs(ray))):
            return True
    return False


def is_improving_ray(form: StandardForm, x: Array) -> bool:
    """If x ≥ 0, Ax = 0, Hx = 0 and cᵀx < 0, then f falls forever from any feasible point."""
    A, H = form.sizes
    for ray in _without_dust(x, x / form.units.x):
        error = max(_relative(form.A @ ray, A @ abs(ray)), _relative(form.H @ ray, H @ abs(ray)))
        if _decisive(error, _relative(min(float(form.c @ ray), 0.0), abs(form.c) @ abs(ray))):
            return True
    return False


def equations_conflict(form: StandardForm) -> bool:
    """Whether Ax = b has no solution at all.

    The Newton system is then singular, and its solution blows up along the certificate.
    """
    solve = form.flat_kkt.factor(1 / form.units.x**2, refine=False)
    y = solve(0 * form.c, form.b)[1]
    y = solve(0 * form.c, y * form.units.rows**2)[1]  # Once more, to shed the rest.
    return proves_infeasible(form, y) or proves_infeasible(form, -y)


def _without_dust(vector: Array, weights: Array) -> Iterator[Array]:
    """An interior method's zeros are only tiny; where the line runs is found by trying."""
    largest = abs(weights).max(initial=0)
    for threshold in (1e-3, 1e-6, 1e-9, 1e-12, 0.0):
        yield np.where(abs(weights) > threshold * largest, vector, 0.0)


def _relative(values: Array | float, sizes: Array | float) -> float:
    return float(np.max(np.abs(values) / np.maximum(sizes, 1e-300), initial=0))


def _decisive(error: float, margin: float) -> bool:
    return error <= _ACCURACY and margin > 1e4 * error + 1e-12
