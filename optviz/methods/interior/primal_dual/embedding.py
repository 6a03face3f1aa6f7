"""The homogeneous self-dual embedding (Ye, Todd and Mizuno; Andersen and Ye for a QP).

    Ax = τb,   Aᵀy + s − Hx = τc,   bᵀy − cᵀx − xᵀHx/τ = κ,   x, s, τ, κ ≥ 0

It always has a solution. If τ > 0 there, dividing by τ solves the problem; if κ > 0, y or x is a
certificate that nothing does.
"""

from typing import NamedTuple

import numpy as np

from optviz.arrays import Array
from optviz.linalg.orthant import ratio_test
from optviz.methods.interior.primal_dual.newton_system import NewtonSystem
from optviz.methods.interior.primal_dual.standard_form import Point, StandardForm


class Embedded(NamedTuple):
    """A point or a direction, with τ and κ as one more complementary pair."""

    point: Point
    tau: float
    kappa: float

    @property
    def products(self) -> Array:
        return np.append(self.point.x * self.point.s, self.tau * self.kappa)

    @property
    def mu(self) -> float:
        return float(self.products.mean())

    def moved(self, d: "Embedded", alpha: float) -> "Embedded":
        point = self.point.moved(d.point, alpha)
        return Embedded(point, self.tau + alpha * d.tau, self.kappa + alpha * d.kappa)

    def improves(self, d: "Embedded", alpha: float) -> bool:
        return self.moved(d, alpha).mu <= (1 - 0.1 * alpha) * self.mu

    def ratio_test(self, d: "Embedded") -> float:
        here, step = (np.concatenate([z.point.x, z.point.s, z[1:]]) for z in (self, d))
        return ratio_test(here, step)


class EmbeddedSystem:
    """The usual Newton system, bordered by a column for τ and the row of the gap."""

    def __init__(self, form: StandardForm, z: Embedded) -> None:
        self.form, self.z = form, z
        point, tau, kappa = z
        self.system = system = NewtonSystem(form, point, tau)
        x = point.primal
        pull = form.H @ x / tau
        self.slope = form.c + 2 * pull
        self.gap_residual = kappa + (form.c + pull) @ x - form.b @ point.y
        # τ's column is (point + rest)/τ. Solving for the rest alone keeps its digits as µ falls.
        rest = system.solve(system.primal_residual, system.dual_residual, -2 * point.x * point.s)
        self.column = point.moved(rest, 1.0).times(1 / tau)
        self.pivot = (2 * kappa - self.gap_residual - self._gap_change(rest)) / tau

    def direction(self, share: float, change: Array) -> Embedded:
        """Remove `share` of each residual, and add `change` to the products."""
        system, (_, tau, kappa) = self.system, self.z
        d = system.solve(share * system.primal_residual, share * system.dual_residual, change[:-1])
        d_tau = (share * self.gap_residual + change[-1] / tau + self._gap_change(d)) / self.pivot
        return Embedded(d.moved(self.column, d_tau), d_tau, (change[-1] - kappa * d_tau) / tau)

    def _gap_change(self, d: Point) -> float:
        return self.slope @ d.primal - self.form.b @ d.y
