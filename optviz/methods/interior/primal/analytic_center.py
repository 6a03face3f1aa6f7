"""Sonnevend's analytic center: the minimizer of the barrier alone."""

from numpy.typing import ArrayLike

from optviz import arguments
from optviz.arrays import Array
from optviz.driver import Outcome, Steps, written_as
from optviz.methods.interior.primal.centering import Barrier, RunsAway, center
from optviz.methods.interior.primal.guarantees import CENTER
from optviz.methods.interior.primal.path import NO_OBJECTIVE, follow
from optviz.methods.interior.primal.phase_one import phase_one, prepare
from optviz.methods.interior.primal.records import record_centering
from optviz.methods.interior.primal.region import Region
from optviz.problems.convert import smooth
from optviz.text import short
from optviz.trace import P, Trace

NO_CENTER = Outcome("unbounded", "The feasible set is unbounded, so it has no analytic center.")


def analytic_center_steps(region: Region, x: Array, tol: float) -> Steps:
    x = yield from phase_one(region, x)
    if region.holds_a_line(x):
        return NO_CENTER
    try:
        for state in center(Barrier(NO_OBJECTIVE, region, x), x, 1.0, tol):
            yield record_centering(region, state)
    except RunsAway:
        return NO_CENTER
    if state.decrement > tol:
        return Outcome(
            "stalled", f"Round-off holds Newton's decrement at {short(state.decrement)}."
        )
    return Outcome("converged", f"Newton's decrement is ≤ {short(tol)} at the analytic center.")


@written_as(analytic_center_steps)
def analytic_center(
    problem: P, x0: ArrayLike | None = None, *, tol: float = 1e-9, max_iter: int = 1000
) -> Trace[P]:
    """The point that maximizes the product of the slacks, by Newton's method.

    The objective plays no part; `fun` is its value there. An unbounded set has no center, and
    gets the status "unbounded". The run stops once Newton's decrement is at most `tol`. Steps
    have `kind` and `slack` as in `barrier`, and `decrement`.
    """
    region, x = prepare("analytic_center", smooth(problem), x0)
    tol = arguments.number("tol", tol, above=0)
    steps = analytic_center_steps(region, x, tol)
    return follow(steps, problem, "analytic_center", {"tol": tol}, CENTER, max_iter, diagnose=False)
