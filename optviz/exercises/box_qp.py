"""Exercises of lesson 06."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.text import point, short

_H = np.array([[2.0, 1.0], [1.0, 3.0]])


def shift_the_box(answer: Any) -> str:
    c, radius = np.array([1.0, -2.0]), 0.5
    got = numbers(call(answer, _H, c, radius), 2)
    if close(got, c):
        raise Off("The quadratic term contributes too: expand ½(x − Δe)ᵀH(x − Δe).")
    if not close(got, c - radius * _H.sum(axis=1)):
        raise Off(f"With {point(got)}, the gradient at x = Δe is not c, the gradient at t = 0.")
    return "The constant that is left over does not move the minimizer."


def repair_the_scaling(answer: Any) -> str:
    H = np.pad(_H, (0, 2))
    A, x, mu = np.hstack([np.eye(2), np.eye(2)]), np.array([3.0, 0.5, 3.0, 0.5]), 30.0
    c = np.array([-9.0, 2.0, 0.0, 0.0])
    h = numbers(call(answer, H, A, H @ x + c, x, mu), 4)
    if not close(A @ (x * h), 0):
        raise Off("X(e + h) leaves the affine set: AXh must be 0.")
    mismatch = H @ (x * (1 + h)) + c - mu * (1 - h) / x
    residual = np.linalg.norm(mismatch - A.T @ np.linalg.lstsq(A.T, mismatch)[0])
    if residual > 1e-8:
        raise Off(
            f"The dual residual is {short(float(residual))}. What is the Hessian of f(Xh) in h?"
        )
    return "With XHX the pair is dual feasible to round-off."


def proximity_by_hand(answer: Any) -> str:
    delta, h = scalar(answer), np.array([0.25, -0.25, -0.25, 0.25])
    if close(delta, h @ h, 1e-3):
        raise Off("That is the bound ‖h‖². δ is the norm of the vector of squares, ‖h²‖.")
    if not close(delta, np.linalg.norm(h**2), 1e-3):
        raise Off(f"Not {short(delta)}: each xⱼsⱼ/µ is (1 + hⱼ)(1 − hⱼ).")
    return "Half the bound: it is tight only if h has a single nonzero entry."


EXERCISES: Exercises = {
    "shift the box": shift_the_box,
    "repair the scaling": repair_the_scaling,
    "proximity by hand": proximity_by_hand,
}
