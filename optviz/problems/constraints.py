"""Constraints and bounds in any of SciPy's spellings, brought to one form."""

import math
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from optviz import arguments
from optviz.arrays import Array, dense, read_only
from optviz.problems import differences
from optviz.problems.callables import guarded, pointwise


@dataclass(frozen=True)
class Constraint:
    """lower ≤ fun(x) ≤ upper, row by row. `hess(x, v)` is Σ vᵢ∇²funᵢ(x)."""

    fun: Callable[[Array], Array]
    jac: Callable[[Array], Array]
    hess: Callable[[Array, Array], Array]
    lower: Array
    upper: Array
    linear: bool = False
    batch: Callable[[Array], Array] | None = None

    def values(self, points: Array) -> Array:
        """At many points; coordinates, and then rows, run along the last axis."""
        if self.batch is not None:
            return self.batch(points)
        return pointwise(self.fun, points).reshape(*points.shape[:-1], -1)


def from_scipy(name: str, given: Any) -> Constraint:
    """Read a LinearConstraint, a NonlinearConstraint or a dict with "type" and "fun"."""
    from scipy.optimize import LinearConstraint, NonlinearConstraint

    if isinstance(given, LinearConstraint):
        return linear_constraint(name, given.A, given.lb, given.ub)
    if isinstance(given, NonlinearConstraint):
        return _nonlinear(name, given.fun, given.jac, given.hess, given.lb, given.ub)
    if not isinstance(given, Mapping):
        raise TypeError(
            f'{name} must be a formula such as "x + y <= 1", a LinearConstraint, '
            f"a NonlinearConstraint or a dict, not {reprlib.repr(given)}"
        )
    kind = arguments.choice(f'{name}["type"]', given.get("type"), ("eq", "ineq"))
    extra = tuple(given.get("args", ()))

    def bound(function: Any) -> Any:
        return (lambda x: function(x, *extra)) if callable(function) else function

    upper = 0.0 if kind == "eq" else math.inf
    return _nonlinear(name, bound(given.get("fun")), bound(given.get("jac")), None, 0.0, upper)


def read_bounds(bounds: Any, n: int | None) -> tuple[Array, Array]:
    """Lower and upper bounds from SciPy's Bounds, a pair per variable, or one pair for all."""
    if bounds is None:
        bounds = (None, None)
    if hasattr(bounds, "lb"):
        lower, upper = _sides("bounds", bounds.lb, bounds.ub)
    else:
        pairs = np.atleast_2d(np.array(bounds, dtype=object))
        if pairs.ndim != 2 or pairs.shape[1] != 2:
            raise ValueError(f"bounds must be (lower, upper) pairs, not {reprlib.repr(bounds)}")
        lower, upper = _sides(
            "bounds",
            [-math.inf if low is None else low for low in pairs[:, 0]],
            [math.inf if high is None else high for high in pairs[:, 1]],
        )
    if n is None:
        return lower, upper
    if len(lower) not in (1, n):
        raise ValueError(f"bounds has {len(lower)} pairs, but there are {n} variables")
    return np.broadcast_to(lower, n), np.broadcast_to(upper, n)


def _sides(name: str, low: Any, high: Any) -> tuple[Array, Array]:
    lower, upper = (np.atleast_1d(arguments.real_array(name, side)) for side in (low, high))
    lower, upper = np.broadcast_arrays(lower, upper)
    if np.isnan(lower).any() or np.isnan(upper).any():
        raise ValueError(f"{name} holds NaN; write None or inf for no limit")
    crossed = (lower > upper) | (lower == math.inf) | (upper == -math.inf)
    if crossed.any():
        j = int(np.argmax(crossed))
        raise ValueError(f"{name} leaves no room: entry {j} runs from {lower[j]} to {upper[j]}")
    return read_only(lower.copy()), read_only(upper.copy())


def linear_constraint(name: str, matrix: Any, low: Any, high: Any) -> Constraint:
    A = read_only(dense(arguments.matrix(f"the matrix of {name}", matrix)))

    def rows(x: Array) -> Array:
        if len(x) != A.shape[1]:
            raise ValueError(f"{name} has {A.shape[1]} columns, but there are {len(x)} variables")
        return A @ x

    def flat(x: Array, v: Array) -> Array:
        return np.zeros((len(x), len(x)))

    return Constraint(rows, lambda x: A, flat, *_sides(name, low, high), True, lambda X: X @ A.T)


def _nonlinear(name: str, fun: Any, jac: Any, hess: Any, low: Any, high: Any) -> Constraint:
    rows = guarded(name, fun, lambda n: (-1,))
    jacobian: Callable[[Array], Array] = partial(differences.derivative, rows)
    if callable(jac):
        jacobian = guarded(f"the Jacobian of {name}", jac, lambda n: (-1, n))

    def differenced(x: Array, v: Array) -> Array:
        return differences.second_derivative(lambda z: v @ jacobian(z), x)

    hessian: Callable[[Array, Array], Array] = differenced
    if callable(hess):
        hessian = guarded(f"the Hessian of {name}", hess, lambda n: (n, n))
    return Constraint(rows, jacobian, hessian, *_sides(name, low, high))
