"""Solves with the matrix [[H + D, Aᵀ], [A, 0]] for a changing diagonal D ≥ 0.

Dependent rows and free variables make it singular. So a copy is scaled, nudged to be
quasi-definite and factored, and each solution is refined against the true matrix.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgetrf, dgetrs

from optviz.arrays import Array, Matrix
from optviz.linalg.triplets import Triplets

Solve = Callable[[Array], Array]

_NUDGE = 1e-14
_REFINEMENTS = 6
_ACCEPTABLE = 1e-7
_FLOOR = 1e-6  # An equation whose terms all but vanish is judged against this much of the others.


class KKTSystem:
    """`positive` flags the entries of D that are always positive."""

    def __init__(self, H: Matrix, A: Matrix, positive: np.ndarray) -> None:
        self.m, self.n = A.shape
        # The ways to factor, fastest first. One that loses too many digits is given up for good.
        self.ways: list[Callable[[], _Dense | _Sparse]]
        if sparse.issparse(A):
            self.K = sparse.block_array([[H, A.T], [A, None]], format="csr")
            choices = (positive, np.zeros_like(positive))
            self.ways = [partial(_Sparse, Triplets.of(H), A, removable) for removable in choices]
        else:
            self.K = np.zeros((self.n + self.m, self.n + self.m))
            self.K[: self.n, : self.n], self.K[self.n :, : self.n] = H, A
            self.K[: self.n, self.n :] = A.T
            self.ways = [partial(_Dense, self.K, self.n)]
        self.inner = self.ways.pop(0)()
        self.size = abs(self.K)

    def factor(self, D: Array) -> Callable[[Array, Array], tuple[Array, Array]]:
        """A function from the two parts of a right-hand side to those of the solution."""
        approximate = self.inner.factor(D)
        diagonal = np.concatenate([D, np.zeros(self.m)])

        def solve(top: Array, bottom: Array) -> tuple[Array, Array]:
            nonlocal approximate
            rhs = np.concatenate([top, bottom])
            solution, error = self._refined(approximate, diagonal, rhs)
            if not error < _ACCEPTABLE and self.ways:
                self.inner = self.ways.pop(0)()
                approximate = self.inner.factor(D)
                solution, _ = self._refined(approximate, diagonal, rhs)
            return solution[: self.n], solution[self.n :]

        return solve

    def _refined(self, approximate: Solve, diagonal: Array, rhs: Array) -> tuple[Array, float]:
        """The solution, and the largest error of an equation relative to its own terms."""
        solution = approximate(rhs)
        terms = self.size @ abs(solution) + diagonal * abs(solution) + abs(rhs) + 1e-300
        for block in (terms[: self.n], terms[self.n :]):
            block += _FLOOR * block.mean() if len(block) else 0.0
        residual = rhs - self.K @ solution - diagonal * solution
        error = (abs(residual) / terms).max(initial=0)
        for _ in range(_REFINEMENTS):
            if error < 1e-12:
                break
            refined = solution + approximate(residual)
            residual = rhs - self.K @ refined - diagonal * refined
            previous, error = error, (abs(residual) / terms).max()
            if not error < previous:
                return solution, previous
            solution = refined
            if error > previous / 2:
                break
        return solution, error


def _inverse_root(sizes: Array) -> Array:
    return 1 / np.sqrt(np.where(sizes > 0, sizes, 1.0))


class _Dense:
    def __init__(self, K: Array, n: int) -> None:
        self.K, self.n = K, n
        self.signs = np.where(np.arange(len(K)) < n, 1.0, -1.0)

    def factor(self, D: Array) -> Solve:
        K = self.K.copy()
        if not K.size:
            return lambda rhs: rhs
        diagonal = np.einsum("ii->i", K)
        diagonal[: self.n] += D
        scale, size = _inverse_root(np.maximum(diagonal, 1.0)), abs(K)
        for _ in range(3):  # Ruiz's iteration
            scale *= _inverse_root(scale * (size * scale).max(axis=1))
        K *= scale * scale[:, None]
        diagonal += _NUDGE * self.signs * np.where(diagonal > 0, diagonal, 1.0)
        lu, pivots, _ = dgetrf(K)
        return lambda rhs: scale * dgetrs(lu, pivots, scale * rhs)[0]


class _Sparse:
    """Eliminates the variables that meet nothing but the diagonal, as the normal equations do.

    Free variables, those that H couples, and those with a long column, which would fill the
    normal equations in, stay.
    """

    def __init__(self, H: Triplets, A: Matrix, removable: np.ndarray) -> None:
        m, n = A.shape
        columns = sparse.csc_array(A)
        on_diagonal = H.rows == H.columns
        self.curvature = np.bincount(H.rows[on_diagonal], H.values[on_diagonal], n)
        coupling = H.where(~on_diagonal)
        lengths = np.diff(columns.indptr)
        stays = ~removable | (lengths > max(40, 3 * np.sqrt(m)))
        stays[coupling.rows] = True
        self.kept, self.gone = np.flatnonzero(stays), np.flatnonzero(~stays)
        self.n, self.size = n, len(self.kept) + m
        gone = columns[:, self.gone]
        self.spread, self.gather = gone.tocsr(), gone.T

        # The reduced matrix is a fixed linear map of (1, kept diagonal, 1/gone diagonal).
        k, place = len(self.kept), np.cumsum(stays) - 1
        border = Triplets.of(columns[:, self.kept])
        first, second, owner = _pairs_within_columns(gone)
        everything = np.arange(self.size)
        parts: list[tuple[Any, ...]] = [
            (place[coupling.rows], place[coupling.columns], coupling.values, 0),
            (k + border.rows, border.columns, border.values, 0),
            (border.columns, k + border.rows, border.values, 0),
            (everything, everything, np.zeros(self.size), 0),
            (everything[:k], everything[:k], np.ones(k), 1 + everything[:k]),
            (
                k + gone.indices[first],
                k + gone.indices[second],
                -gone.data[first] * gone.data[second],
                1 + k + owner,
            ),
        ]
        self.entries = Triplets.joined(*(part[:3] for part in parts))
        self.sources = np.concatenate([np.broadcast_to(part[3], len(part[0])) for part in parts])
        self._arrange(everything)
        self.ordered = False

    def _arrange(self, position: np.ndarray) -> None:
        """Lay the matrix out by columns, with unknown i at `position[i]`."""
        rows, columns, _ = self.entries
        keys, self.slots = np.unique(
            position[columns] * self.size + position[rows], return_inverse=True
        )
        self.columns, self.rows = (
            part.astype(np.intc) for part in np.divmod(keys, max(self.size, 1))
        )
        self.starts = np.searchsorted(self.columns, np.arange(self.size + 1)).astype(np.intc)
        self.diagonal = np.flatnonzero(self.rows == self.columns)
        self.order = np.argsort(position)

    def factor(self, D: Array) -> Solve:
        total = D + self.curvature
        inverse = 1 / total[self.gone]
        weights = np.concatenate([[1.0], total[self.kept], inverse])
        reduced = self._factor_reduced(
            np.bincount(self.slots, self.entries.values * weights[self.sources])
        )

        def solve(rhs: Array) -> Array:
            own = inverse * rhs[self.gone]
            found = reduced(np.concatenate([rhs[self.kept], rhs[self.n :] - self.spread @ own]))
            solution = np.empty_like(rhs)
            solution[self.kept], solution[self.n :] = (
                found[: len(self.kept)],
                found[len(self.kept) :],
            )
            solution[self.gone] = own - inverse * (self.gather @ solution[self.n :])
            return solution

        return solve

    def _factor_reduced(self, data: np.ndarray) -> Solve:
        from scipy.sparse.linalg import splu

        if not self.size:
            return lambda rhs: rhs
        order, rows, columns = self.order, self.rows, self.columns
        scale = _inverse_root(abs(data[self.diagonal]))
        if len(self.kept):
            scale = scale.clip(max=1.0)
            for _ in range(3):
                largest = np.maximum.reduceat(abs(data) * scale[rows], self.starts[:-1])
                scale *= _inverse_root(scale * largest)
        data = data * scale[rows] * scale[columns]
        diagonal = data[self.diagonal]
        nudge = np.where(order < len(self.kept), np.where(diagonal > 0, diagonal, 1.0), -1.0)
        data[self.diagonal] += _NUDGE * nudge
        try:
            lu = splu(
                sparse.csc_array((data, rows, self.starts), shape=(self.size, self.size)),
                "NATURAL" if self.ordered else "MMD_AT_PLUS_A",
                # The normal equations alone are definite, and need no row exchanges.
                diag_pivot_thresh=1e-3 if len(self.kept) else 0.0,
                options={"SymmetricMode": True},
            )
        except RuntimeError as error:
            raise np.linalg.LinAlgError(error) from None
        if not self.ordered:  # The pattern never changes, so its ordering is found once.
            self._arrange(lu.perm_c.astype(int))
            self.ordered = True

        def solve(rhs: Array) -> Array:
            solution = np.empty_like(rhs)
            solution[order] = scale * lu.solve(scale * rhs[order])
            return solution

        return solve


def _pairs_within_columns(matrix: Matrix) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every ordered pair of entries that share a column, as places in `data`, and that column."""
    lengths = np.diff(matrix.indptr).astype(int)
    counts = lengths**2
    owner = np.repeat(np.arange(len(lengths)), counts)
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    first, second = np.divmod(within, lengths[owner])
    return matrix.indptr[owner] + first, matrix.indptr[owner] + second, owner
