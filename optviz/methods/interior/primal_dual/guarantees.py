"""What the primal-dual methods promise, recomputed from the recorded points."""

import numpy as np

from optviz.arrays import norm
from optviz.checks import Inequality, guarantee
from optviz.methods.interior.primal_dual.neighborhoods import N2, Neighborhood, centrality
from optviz.methods.interior.primal_dual.steps import PrimalDualIterate
from optviz.trace import Trace

INNER, OUTER = N2(0.25), N2(0.5)

# Relative to an equation's terms, what a linear solve may leave of it.
_SOLVE_ERROR = 1e-11


def _noise(step: PrimalDualIterate) -> tuple[float, float]:
    """The primal and dual residual norms that count as zero."""
    primal, dual = step._form.term_sizes(step._point)
    units = step._form.units
    primal, dual = primal + units.rows, dual + units.objective / units.x
    return _SOLVE_ERROR * norm(primal), _SOLVE_ERROR * norm(dual)


def _residuals(step: PrimalDualIterate) -> tuple[float, float]:
    primal, dual = step._form.residuals(step._point)
    return norm(primal), norm(dual)


def is_feasible(step: PrimalDualIterate) -> bool:
    return all(size <= noise for size, noise in zip(_residuals(step), _noise(step), strict=True))


def _gap_noise(step: PrimalDualIterate) -> float:
    primal, dual = _noise(step)
    return norm(step.y) * primal + norm(step._point.primal) * dual


def _step_noise(trace: Trace, k: int) -> float:
    """What residuals that count as zero can contribute to ΔxᵀΔs."""
    before, d = trace.steps[k - 1], trace.steps[k]._direction
    primal, dual = _noise(before)
    return norm(d.y) * primal + norm(d.primal) * dual + 1e-12 * before.mu


def _feasible_lp_step(trace: Trace, k: int) -> bool:
    return k > 0 and trace.steps[k]._form.linear and is_feasible(trace.steps[k - 1])


def _inside(step: PrimalDualIterate, neighborhood: Neighborhood) -> Inequality:
    """Reads as the neighborhood's own definition: the side of it that is closest to failing."""
    v = centrality(step.standard_x, step.s)
    low, high = neighborhood._limits
    if isinstance(neighborhood, N2):
        return Inequality(norm(v - 1), "≤", neighborhood.theta, 1e-9)
    if v.min(initial=1) - low <= high - v.max(initial=1):
        return Inequality(float(v.min(initial=1)), "≥", low, 1e-9)
    return Inequality(float(v.max()), "≤", high, 1e-9)


@guarantee("Interior", "x, s > 0")
def interior(trace: Trace, k: int) -> Inequality | None:
    both = np.concatenate([trace.steps[k].standard_x, trace.steps[k].s])
    return Inequality(float(both.min()), ">", 0.0) if len(both) else None


@guarantee("Neighborhood", "v ∈ N")
def in_neighborhood(trace: Trace, k: int) -> Inequality | None:
    neighborhood = trace.options["neighborhood"]
    return _inside(trace.steps[k], neighborhood) if neighborhood and trace.nit else None


@guarantee("Corrector", "back in N2(0.25)")
def corrected(trace: Trace, k: int) -> Inequality | None:
    return _inside(trace.steps[k], INNER) if k and trace.steps[k].kind == "corrector" else None


@guarantee("Gap", "gap = xᵀs")
def duality_gap(trace: Trace, k: int) -> Inequality | None:
    step = trace.steps[k]
    if not is_feasible(step):
        return None
    form, x = step._form, step._point.primal
    dual = form.qp.f(form.offset) + form.b @ step.y - x @ (form.H @ x) / 2
    slack = _gap_noise(step) + 1e-12 * abs(step.fun)
    return Inequality(float(step.fun - dual), "=", float(step.standard_x @ step.s), slack)


@guarantee("Orthogonality", "ΔxᵀΔs = 0")
def orthogonality(trace: Trace, k: int) -> Inequality | None:
    if not _feasible_lp_step(trace, k):
        return None
    step = trace.steps[k]
    product, slack = float(step.dx @ step.ds), _step_noise(trace, k)
    return Inequality(0.0 if abs(product) <= slack else product, "=", 0.0)


@guarantee("Progress", "µ⁺ = (1 − α(1 − σ))µ")
def mu_falls(trace: Trace, k: int) -> Inequality | None:
    if not _feasible_lp_step(trace, k) or trace.steps[k].alpha != trace.steps[k].alpha_dual:
        return None
    before, step = trace.steps[k - 1 : k + 1]
    wanted = (1 - step.alpha * (1 - step.sigma)) * before._point.mu
    return Inequality(step._point.mu, "=", wanted, _step_noise(trace, k))


@guarantee("Residuals", "r⁺ = (1 − α)r")
def residuals_shrink(trace: Trace, k: int) -> Inequality | None:
    # If the problem has no solution, its Newton system may have none either.
    if k == 0 or trace.status in ("infeasible", "unbounded") or is_feasible(trace.steps[k - 1]):
        return None
    before, step = trace.steps[k - 1 : k + 1]
    primal, dual = _residuals(before)
    wanted = abs(1 - step.alpha) * primal + abs(1 - step.alpha_dual) * dual
    return Inequality(sum(_residuals(step)), "=", wanted, sum(_noise(before) + _noise(step)))


MEHROTRA = (interior, duality_gap)
PATH_FOLLOWING = (interior, in_neighborhood, duality_gap, orthogonality, mu_falls, residuals_shrink)
PREDICTOR_CORRECTOR = (in_neighborhood, corrected, duality_gap, orthogonality, mu_falls)
