"""Linear and convex quadratic programs, dense or sparse."""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from optviz import arguments
from optviz.arrays import Array, Matrix, dense, read_only
from optviz.linalg.definiteness import is_semidefinite
from optviz.problems.base import BaseProblem, names_for_costs
from optviz.problems.constraints import linear_constraint, read_bounds
from optviz.problems.formula import latex
from optviz.problems.formula.polynomial import formulas_of
from optviz.problems.problem import Problem
from optviz.text import counted

_MOST_TYPESET = 30


class QP(BaseProblem):
    """Minimize ½xᵀHx + cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and bounds.

    Parameters
    ----------
    H : matrix
        Symmetric and positive semidefinite (negative, to maximize). Any matrix may be sparse.
    c, A_ub, b_ub, A_eq, b_eq, bounds
        As in `scipy.optimize.linprog`: by default x ≥ 0, and None is no limit.
    maximize : bool
        Maximize instead.
    constant : float
        Added to the objective.
    x0, variables, name, window
        As in `Problem`.
    """

    def __init__(
        self,
        H: Any,
        c: ArrayLike,
        A_ub: Any = None,
        b_ub: ArrayLike | None = None,
        A_eq: Any = None,
        b_eq: ArrayLike | None = None,
        bounds: Any = (0, None),
        *,
        maximize: bool = False,
        constant: float = 0.0,
        x0: ArrayLike | None = None,
        variables: Sequence[str] | None = None,
        name: str = "",
        window: ArrayLike | None = None,
    ) -> None:
        self.c = arguments.vector("c", c)
        n = len(self.c)
        super().__init__(names_for_costs(variables, n), x0, name, window, maximize)
        self.constant = arguments.number("constant", constant)
        self.H = sparse.csr_array((n, n)) if H is None else _curvature(H, n, self.maximize)
        self.A_ub, self.b_ub = arguments.rows("A_ub", A_ub, "b_ub", b_ub, n)
        self.A_eq, self.b_eq = arguments.rows("A_eq", A_eq, "b_eq", b_eq, n)
        self.lower, self.upper = read_bounds((0, None) if bounds is None else bounds, n)
        self.linear = not (self.H.nnz if sparse.issparse(self.H) else self.H.any())

    def f(self, x: ArrayLike) -> float:
        x = np.asarray(x, dtype=float)
        return float(self.c @ x + self.constant + (0 if self.linear else x @ (self.H @ x) / 2))

    def grad(self, x: ArrayLike) -> Array:
        return self.c.copy() if self.linear else self.c + self.H @ np.asarray(x, dtype=float)

    def values(self, points: ArrayLike) -> Array:
        """f at many points, whose coordinates run along the last axis."""
        points = np.asarray(points, dtype=float)
        rows = points.reshape(-1, len(self.c))
        curved = ((rows @ self.H) * rows).sum(axis=1) / 2
        return (rows @ self.c + curved + self.constant).reshape(points.shape[:-1])

    def _replace(self, **fields: Any) -> Self:
        """A copy with other data, which is taken on trust."""
        twin = copy.copy(self)
        twin._forget()
        vars(twin).update(fields)
        return twin

    def _recession(self) -> "QP":
        """The LP of the directions in which one can go forever with no curvature."""
        A_eq = sparse.vstack([sparse.csr_array(self.A_eq), sparse.csr_array(self.H)], format="csr")
        lower, upper = (np.where(np.isinf(side), side, 0.0) for side in (self.lower, self.upper))
        cone = {"A_eq": A_eq, "b_eq": np.zeros(A_eq.shape[0]), "b_ub": 0 * self.b_ub}
        return self._replace(H=0 * self.H, linear=True, lower=lower, upper=upper, **cone)

    def _negated(self) -> Self:
        return self._replace(H=-self.H, c=read_only(-self.c), constant=-self.constant)

    @cached_property
    def _smooth(self) -> Problem:
        H = dense(self.H)
        smooth = Problem(
            self.f,
            bounds=np.column_stack([self.lower, self.upper]),
            x0=self.x0,
            variables=self.variables,
            name=self.name,
            window=self.window,
        )
        smooth._define(self.f, self.grad, lambda x: H, self.values)
        smooth._flat = self.linear
        blocks = [(self.A_ub, -np.inf, self.b_ub), (self.A_eq, self.b_eq, self.b_eq)]
        smooth.constraints = tuple(linear_constraint("A", *one) for one in blocks if len(one[2]))
        return smooth

    def __repr__(self) -> str:
        sense = "maximize" if self.maximize else "minimize"
        parts = [counted(len(self.c), "variable")]
        parts += [counted(len(self.b_ub), "inequality", "inequalities")] * bool(len(self.b_ub))
        parts += [counted(len(self.b_eq), "equality", "equalities")] * bool(len(self.b_eq))
        return f"{type(self).__name__} to {sense}: {', '.join(parts)}{self._free_note()}"

    def _repr_latex_(self) -> str | None:
        if max(len(self.c), len(self.b_ub) + len(self.b_eq)) > _MOST_TYPESET:
            return None
        blocks = [(self.A_ub, "<=", self.b_ub), (self.A_eq, "=", self.b_eq)]
        rows = [(a, sign, b) for A, sign, rhs in blocks for a, b in zip(dense(A), rhs, strict=True)]
        # A row of negative terms was most likely written with ≥.
        rows = [(-a, ">=", -b) if s == "<=" and a.max() <= 0 else (a, s, b) for a, s, b in rows]
        formulas = formulas_of(self.names(len(self.c)), dense(self.H), self.c, self.constant, rows)
        return latex.problem(formulas, self.lower, self.upper, self.maximize, self._free)


class LP(QP):
    """Minimize cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and bounds.

    The arguments are those of `scipy.optimize.linprog`, and the keywords those of `QP`.
    """

    def __init__(
        self,
        c: ArrayLike,
        A_ub: Any = None,
        b_ub: ArrayLike | None = None,
        A_eq: Any = None,
        b_eq: ArrayLike | None = None,
        bounds: Any = (0, None),
        **keywords: Any,
    ) -> None:
        super().__init__(None, c, A_ub, b_ub, A_eq, b_eq, bounds, **keywords)


def _curvature(given: Any, n: int, maximize: bool) -> Matrix:
    H = arguments.matrix("H", given)
    if H.shape != (n, n):
        raise ValueError(f"H must be {n} × {n}, as c has length {n}, but has shape {H.shape}")
    if abs(H - H.T).max() > 1e-8 * abs(H).max():
        raise ValueError("H must be symmetric; (H + H.T)/2 gives the same objective")
    H = (H + H.T) / 2
    if not is_semidefinite(-H if maximize else H):
        wanted, sign = ("concave", "negative") if maximize else ("convex", "positive")
        raise ValueError(
            f"the QP is nonconvex: for a {wanted} objective H must be {sign} semidefinite. "
            "State it as an ov.Problem to look for a local solution"
        )
    return H
