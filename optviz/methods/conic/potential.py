"""The primal-dual potential Φ, the directions that lower it, and the search in their plane."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from optviz.arrays import Array
from optviz.linalg.cones import Cones

# Φ falls by at least this in every iteration, for any data and any ν ≥ 1.
DECREASE = 0.09
# Where the plane holds an exact solution, Φ has no minimum; a search stops at this share of η.
_LEAST_GAP = 1e-4


def weight(cones: Cones, nu: float) -> float:
    """ω = 2N + ν√(2N)."""
    return 2 * cones.count + nu * math.sqrt(2 * cones.count)


def potential(cones: Cones, s: Array, z: Array, nu: float) -> float:
    """Φ = ω log η + φ(s) + φ(z) − 2N log N."""
    barriers, N = cones.barrier(s) + cones.barrier(z), cones.count
    return float(weight(cones, nu) * np.log(s @ z) + barriers - 2 * N * math.log(N))


def directions(cones: Cones, A: Array, s: Array, z: Array, omega: float) -> tuple[Array, Array]:
    """Solve AᵀHA δx = −Aᵀr and δz = −r − HAδx, with H = ∇²φ(s) and r = ωz/η + ∇φ(s).

    If W takes e to s, then H = 2W⁻² and W∇φ = −2e, so this is a least-squares problem.
    """
    W = cones.scaling_to(s)
    Q, R = np.linalg.qr(W.inverse @ A)
    scaled = omega / (s @ z) * (W @ z) - 2 * cones.e  # Wr
    along = Q.T @ scaled
    return -np.linalg.solve(R, along) / 2, W.inverse @ (Q @ along - scaled)


class Plane(NamedTuple):
    """Φ(s + p δs, z + q δz) − Φ(s, z), which takes no linear algebra to evaluate.

    As δsᵀδz = 0, it is ω log(1 + slopes·(p, q)) − Σ log(1 + p primal) − Σ log(1 + q dual).
    """

    omega: float
    slopes: Array
    primal: Array
    dual: Array

    @classmethod
    def through(
        cls, cones: Cones, s: Array, z: Array, ds: Array, dz: Array, omega: float
    ) -> "Plane":
        rates = (cones.eigenvalues(cones.scaling_to(v).inverse @ d) for v, d in ((s, ds), (z, dz)))
        return cls(omega, np.array([ds @ z, s @ dz]) / (s @ z), *rates)

    def change(self, p: ArrayLike, q: ArrayLike) -> Array:
        """NaN outside the cones."""
        gap = self.omega * np.log1p(self.slopes[0] * np.asarray(p) + self.slopes[1] * np.asarray(q))
        primal = np.log1p(np.multiply.outer(p, self.primal)).sum(axis=-1)
        return gap - primal - np.log1p(np.multiply.outer(q, self.dual)).sum(axis=-1)


def plane_search(plane: Plane) -> Array:
    """Minimize Φ over (p, q) by Newton's method with halving."""
    at, value = np.zeros(2), 0.0
    for _ in range(60):
        gap = 1 + plane.slopes @ at
        rates = np.array([plane.primal, plane.dual])
        rates = rates / (1 + at[:, None] * rates)
        slope = plane.omega * plane.slopes / gap - rates.sum(axis=1)
        curvature = (rates**2).sum(axis=1) + 1e-300
        # The barriers are convex, and log η is concave: keep as much of it as leaves a minimum.
        bend = plane.slopes * math.sqrt(plane.omega) / gap
        step, pull = -slope / curvature, bend / curvature
        step += pull * (bend @ step) / max(1 - bend @ pull, 0.01)
        if gap < _LEAST_GAP or not -slope @ step > 1e-9:
            break
        for length in 0.5 ** np.arange(50):
            trial = float(plane.change(*(at + length * step)))
            inside = (1 + length * step[:, None] * rates).min() > 0.05
            if inside and -np.inf < trial <= value + 0.1 * length * (slope @ step):
                at, value = at + length * step, trial
                break
        else:
            break
    return at
