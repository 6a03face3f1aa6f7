"""What the starting pairs promise, besides what every path-following method does."""

from optviz.arrays import norm
from optviz.checks import Inequality, guarantee
from optviz.methods.interior.primal_dual.guarantees import (
    duality_gap,
    in_neighborhood,
    is_feasible,
    residuals_shrink,
)
from optviz.trace import Trace


def _starts_from_a_pair(trace: Trace, k: int) -> bool:
    """The second pair promises nothing for a QP."""
    start = trace.steps[0]
    return k == 0 and hasattr(start, "h") and (trace.options["start"] != 2 or start._form.linear)


@guarantee("Feasible start", "residuals = 0")
def feasible_start(trace: Trace, k: int) -> Inequality | None:
    if not _starts_from_a_pair(trace, k):
        return None
    start = trace.steps[0]
    residual = sum(map(norm, start._form.residuals(start._point)))
    return Inequality(0.0 if is_feasible(start) else residual, "=", 0.0)


@guarantee("Proximity", "δ ≤ ‖h‖², or ½ for pair 1")
def proximity(trace: Trace, k: int) -> Inequality | None:
    if not _starts_from_a_pair(trace, k):
        return None
    start = trace.steps[0]
    delta = norm(start.standard_x * start.s / start.start_mu - 1)
    h = start.standard_x / start._center.x - 1
    return Inequality(delta, "≤", 0.5 if trace.options["start"] == 1 else min(h @ h, 0.25), 1e-10)


BOX = (feasible_start, proximity, in_neighborhood, duality_gap, residuals_shrink)
