"""Convex quadratic functions as cones."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from optviz.arrays import EPS, Array, Matrix, dense, norm
from optviz.problems.models.model import at_most, norm_below
from optviz.problems.socp import Rows, stacked, widened

# Completing a square whose center is farther away than this would cancel too many digits.
_FAR = 100.0


class Quadratic(NamedTuple):
    """xᵀAx + 2bᵀx + c, with A positive semidefinite."""

    A: Matrix
    b: Array
    c: float

    def at(self, x: Array) -> float:
        return float(x @ (self.A @ x) + 2 * self.b @ x + self.c)


def root(A: Matrix) -> Matrix:
    """An R of full row rank with RᵀR = A. If A is sparse, so is R where A's blocks allow."""
    diagonal = A.diagonal().clip(0)
    coupled = (A != 0).astype(float) @ (diagonal > 0) > 1
    alone = np.flatnonzero((diagonal > 0) & ~coupled)
    R = sparse.diags_array(np.sqrt(diagonal), format="csr")[alone]
    if coupled.any():
        # At unit diagonal, so that a small variable's curvature is not taken for round-off.
        sizes = np.sqrt(diagonal[coupled])
        values, vectors = np.linalg.eigh(dense(A[coupled][:, coupled]) / np.outer(sizes, sizes))
        kept = values > len(values) * EPS * values[-1]
        block = np.zeros((kept.sum(), len(diagonal)))
        block[:, coupled] = (vectors[:, kept] * np.sqrt(values[kept])).T * sizes
        R = stacked([R, block])
    return R if sparse.issparse(A) else dense(R)


def product_above(W: Matrix, w: Array, y: tuple[Array, float], z: tuple[Array, float]) -> Rows:
    """‖Wx + w‖² ≤ yz with y, z ≥ 0, as ‖(2(Wx + w), y − z)‖ ≤ y + z. y and z are affine in x."""
    A = stacked([(y[0] + z[0])[None], widened(2 * W, len(y[0])), (y[0] - z[0])[None]])
    return Rows(A, np.concatenate([[y[1] + z[1]], 2 * w, [y[1] - z[1]]]), [len(w) + 2])


def nonpositive(q: Quadratic) -> tuple[Rows, Array]:
    """q(x) ≤ 0 as one cone, and the rate at which its block moves as that 0 is raised."""
    R, n = dense(root(q.A)), len(q.b)
    if not len(R):
        return at_most(2 * q.b[None], np.array([-q.c])), np.ones(1)
    center = np.linalg.lstsq(R.T, q.b)[0]
    size = math.sqrt(max(abs(q.c), q.A.diagonal().max()))
    if norm(R.T @ center - q.b) <= 1e-13 * norm(q.b) and norm(center) <= _FAR * size:
        # An ellipsoid: ‖Rx + center‖ ≤ √(bᵀA⁻¹b − c). A negative radius says that it is empty.
        square = center @ center - q.c
        square *= abs(square) > 16 * n * EPS * abs(q.c)
        radius = math.copysign(math.sqrt(abs(square)), square)
        rate = np.append(0.5 / max(abs(radius), EPS * size), np.zeros(len(R)))
        return norm_below(R, center, np.zeros(n), radius), rate
    size = max(size, math.sqrt(norm(q.b)))
    cone = product_above(R, np.zeros(len(R)), (-2 * q.b / size, -q.c / size), (np.zeros(n), size))
    return cone, np.concatenate([[1], np.zeros(len(R)), [1]]) / size
