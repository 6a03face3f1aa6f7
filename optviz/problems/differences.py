"""Finite differences that stay accurate near the edge of a function's domain."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optviz.arrays import EPS, Array

_STEP = 1e-4
_REFINEMENTS = 6


def derivative(function: Callable[[Array], Any], x: Array) -> Array:
    """The gradient of a scalar function, or the Jacobian of a vector function."""
    return np.stack([_partial(function, x, j)[0] for j in range(len(x))], axis=-1)


def second_derivative(gradient: Callable[[Array], Array], x: Array) -> Array:
    jacobian = derivative(gradient, x)
    return (jacobian + jacobian.T) / 2


def hessian(f: Callable[[Array], Any], x: Array) -> Array:
    """From values alone, in about n² of them, with the steps that suit the first derivatives."""
    steps = np.diag([_partial(f, x, j)[1] for j in range(len(x))])
    middle = f(x)

    def bend(step: Array) -> float:
        return float(f(x + step) + f(x - step) - 2 * middle)

    H = np.diag([bend(step) for step in steps])
    for i, j in zip(*np.tril_indices(len(x), -1), strict=True):
        H[i, j] = H[j, i] = (bend(steps[i] + steps[j]) - H[i, i] - H[j, j]) / 2
    if not np.isfinite(H).all():  # On the edge of the domain.
        return second_derivative(lambda z: derivative(f, z), x)
    return H / np.outer(steps.diagonal(), steps.diagonal())


def gradient_noise(value: float, x: Array) -> float:
    """The round-off in a differenced gradient of a function that is `value` at `x`."""
    return EPS * abs(value) / (_STEP * max(1.0, float(np.abs(x).min())))


def _partial(function: Callable[[Array], Any], x: Array, j: int) -> tuple[Array, float]:
    """The derivative along coordinate j, and the step that gave it."""

    def at(offset: float) -> Array:
        moved = x.copy()
        moved[j] += offset
        return np.asarray(function(moved))

    scale = max(1.0, abs(x[j]))
    h = _STEP * scale
    best, least_error = None, np.inf
    for _ in range(_REFINEMENTS):
        ahead, behind = at(h), at(-h)
        near, wide = (ahead - behind) / (2 * h), (at(2 * h) - at(-2 * h)) / (4 * h)
        error = np.abs(near - wide).max()
        if error >= least_error and best is not None:
            break  # Round-off has taken over.
        if error < least_error:
            best, least_error = ((4 * near - wide) / 3, h), error  # Richardson: fourth order
            if error <= 1e-5 * (np.abs(near).max() + np.abs(ahead).max() / scale):
                break
        h /= 16
    if best is not None:
        return best

    # On the edge of the domain only one side is defined.
    for h in (1e-6 * scale, -1e-6 * scale):
        one_sided = (4 * at(h) - 3 * at(0.0) - at(2 * h)) / (2 * h)
        if np.isfinite(one_sided).all():
            break
    return one_sided, h
