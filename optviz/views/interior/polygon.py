"""An LP or a QP whose feasible set lies in a plane, as Gz ≤ h in two of its variables."""

import functools
import itertools
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space

from optviz.arrays import Array, dense
from optviz.methods.interior.primal_dual.standard_form import StandardForm
from optviz.problems.base import BaseProblem
from optviz.problems.convert import as_quadratic
from optviz.scene import Limits
from optviz.views.geometry import box, clipped

_MOST_ROWS = 60


class Polygon(NamedTuple):
    """Row j's slack, h − Gz, is the standard form's variable xⱼ. The objective is minimized."""

    form: StandardForm
    axes: tuple[int, int]
    origin: Array
    basis: Array
    G: Array
    h: Array
    c: Array
    H: Array

    def lift(self, z: Array) -> Array:
        return self.origin + z @ self.basis.T

    def inequality_of(self, row: int) -> int | None:
        """The row of A_ub that a side comes from, if it does from one."""
        place = row - len(self.form.bounded)
        rows = self.form.inequalities
        return int(rows[place]) if 0 <= place < len(rows) else None

    def corners(self) -> Array:
        """The true vertices, in no order."""
        first, second = np.triu_indices(len(self.h), 1)
        pairs = np.stack([self.G[first], self.G[second]], axis=1)
        crossing = abs(np.linalg.det(pairs)) > 1e-12 * np.linalg.norm(pairs, axis=2).prod(axis=1)
        sides = np.column_stack([self.h[first], self.h[second]])[crossing, :, None]
        points = np.linalg.solve(pairs[crossing], sides)[..., 0]
        noise = 1e-9 * (abs(points) @ abs(self.G).T + abs(self.h))
        return points[(points @ self.G.T - self.h <= noise).all(axis=1)]

    def outline(self, limits: Limits) -> Array:
        return clipped(box(*limits)[:-1], self.G, self.h)

    def conflict(self, limits: Limits) -> tuple[int, ...]:
        """Sides that exclude each other. By Helly's theorem three are enough."""
        whole = box(*limits)[:-1]
        for size in (1, 2, 3):
            for rows in itertools.combinations(range(len(self.h)), size):
                if not len(clipped(whole, self.G[list(rows)], self.h[list(rows)])):
                    return rows
        return ()


@functools.lru_cache(maxsize=8)
def polygon_of(problem: BaseProblem) -> Polygon | None:
    qp = as_quadratic(problem)
    if qp is None or len(qp.c) + len(qp.b_ub) > _MOST_ROWS:
        return None
    fixed = np.flatnonzero(qp.lower == qp.upper)
    A = np.vstack([dense(qp.A_eq), np.eye(len(qp.c))[fixed]])
    Z = null_space(A) if len(A) else np.eye(len(qp.c))
    if Z.shape[1] != 2:
        return None
    # The first two variables that tell the plane's points apart.
    pairs = list(itertools.combinations(range(len(Z)), 2))
    areas = np.array([abs(np.linalg.det(Z[list(pair)])) for pair in pairs])
    axes = pairs[int(np.argmax(areas > 1e-4 * areas.max()))]
    basis = Z @ np.linalg.inv(Z[list(axes)])
    origin = np.zeros(len(Z))
    if len(A):
        origin = np.linalg.lstsq(A, np.concatenate([qp.b_eq, qp.lower[fixed]]))[0]
        origin -= basis @ origin[list(axes)]

    form = StandardForm(qp)
    h, *moved = (form.from_user(x)[: form.n] for x in (origin, *(origin + basis.T)))
    H = basis.T @ dense(qp.H) @ basis
    return Polygon(form, axes, origin, basis, (h - moved).T, h, qp.grad(origin) @ basis, H)
