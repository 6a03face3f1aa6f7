"""A function as a smooth part plus maxima of smooth pieces, as far as its formula shows them."""

import functools
from collections.abc import Sequence

import numpy as np

from optviz.arrays import Array
from optviz.problems.formula.parser import Node
from optviz.problems.formula.polynomial import degree
from optviz.problems.problem import Problem


class Pieces:
    """f = smooth + Σⱼ max {piece i : groups[i] = j}. A callable is all smooth part."""

    def __init__(self, problem: Problem) -> None:
        self.groups = np.empty(0, dtype=int)
        self.smooth_grad, self._smooth_hess = problem.grad, problem.hess
        self._curved: dict = {}
        if problem._parsed.objective is None:
            return
        from optviz.problems.formula.kinks import split

        smooth, groups = split(problem._parsed.objective, problem._sign)
        if groups:
            self.groups = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
            trees = [tree for group in groups for tree in group]
            self._compile(smooth, trees, problem.variables or ())

    def _compile(self, smooth: Node, trees: list[Node], variables: Sequence[str]) -> None:
        from optviz.problems.formula.symbolic import Compiled

        whole = Compiled(smooth, variables)
        self.smooth_grad, self._smooth_hess = whole.grad, whole.hess  # type: ignore[assignment]
        self._slopes, self._offsets = np.zeros((len(trees), len(variables))), np.zeros(len(trees))
        origin = np.zeros(len(variables))
        for i, tree in enumerate(trees):
            piece = Compiled(tree, variables)
            if degree(tree) > 1:
                self._curved[i] = piece
            else:
                self._slopes[i], self._offsets[i] = piece.grad(origin), piece.value(origin)

    def linearized(self, x: Array) -> tuple[Array, Array]:
        """Each piece's height relative to the top of its group (so ≤ 0), and its gradient."""
        if not self.groups.size:
            return np.empty(0), np.empty((0, len(x)))
        values, slopes = self._offsets + self._slopes @ x, self._slopes.copy()
        for i, piece in self._curved.items():
            values[i], slopes[i] = piece.value(x), piece.grad(x)
        tops = np.full(self.groups[-1] + 1, -np.inf)
        np.maximum.at(tops, self.groups, values)
        return values - tops[self.groups], slopes

    def hess(self, x: Array, weights: Array) -> Array:
        """The Hessian of the smooth part plus the weighted pieces; 0 where it is not finite."""
        curved = (weights[i] * piece.hess(x) for i, piece in self._curved.items() if weights[i])
        total = sum(curved, self._smooth_hess(x))
        return np.where(np.isfinite(total), total, 0.0)


# Cached, because a dragged start leaves the formula as it is.
pieces_of = functools.lru_cache(maxsize=16)(Pieces)
