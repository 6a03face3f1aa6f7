"""What the primal methods record."""

from dataclasses import dataclass, field

import numpy as np

from optviz.arrays import Array
from optviz.methods.interior.primal.centering import State
from optviz.methods.interior.primal.region import Region
from optviz.problems.normal_form import Multipliers
from optviz.trace import Step


@dataclass(frozen=True, eq=False, kw_only=True)
class InteriorStep(Step):
    """`kind` is "start", "phase I", "inner" or "central"; `slack` is the least of the slacks."""

    kind: str
    slack: float
    _region: Region = field(repr=False)

    def is_finite(self) -> bool:
        return bool(np.isfinite(self.x).all())  # Outside, f may be undefined.


@dataclass(frozen=True, eq=False, kw_only=True)
class EstimatedStep(InteriorStep):
    """`gap` is Σ λᵢrᵢ: on a convex problem, a bound on f − f* once the point is stationary."""

    gap: float
    _weights: Array = field(repr=False)

    @property
    def multipliers(self) -> Multipliers:
        gradient = self._region.form.problem.grad(self.x)
        return self._region.multipliers(self.x, gradient, self._weights)


@dataclass(frozen=True, eq=False, kw_only=True)
class BarrierStep(EstimatedStep):
    mu: float
    decrement: float


@dataclass(frozen=True, eq=False, kw_only=True)
class CenteringStep(InteriorStep):
    decrement: float


def record_centering(region: Region, state: State) -> CenteringStep:
    point = record_point(region, state.x, "central" if state.central else "inner")
    return CenteringStep(**vars(point), decrement=state.decrement)


def record_point(region: Region, x: Array, kind: str) -> InteriorStep:
    slack = float(region.slacks(x).min(initial=np.inf))
    return InteriorStep(x=x, fun=region.form.problem.f(x), kind=kind, slack=slack, _region=region)


def record(region: Region, state: State) -> BarrierStep:
    return BarrierStep(
        x=state.x,
        fun=region.form.problem.f(state.x),
        kind="central" if state.central else "inner",
        slack=float(state.slacks.min(initial=np.inf)),
        gap=float(abs(state.multipliers) @ state.slacks),
        mu=state.mu,
        decrement=state.decrement,
        _weights=state.multipliers,
        _region=region,
    )
