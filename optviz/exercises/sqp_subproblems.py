"""Exercises of lesson 10."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.sqp.hessians import powell_damping
from optviz.text import point, short


def zero_of_lambda(answer: Any) -> str:
    x, s_l, s_u = numbers(answer, 3)
    if not 0 <= x <= 2 or min(s_l, s_u) < 0:
        raise Off("Stay in the box: 0 ≤ x ≤ 2, s_l ≥ 0 and s_u ≥ 0.")
    terms = {
        "2(x − 3) − s_l + s_u": 2 * (x - 3) - s_l + s_u,
        "x s_l": x * s_l,
        "(2 − x) s_u": (2 - x) * s_u,
    }
    for name, value in terms.items():
        if abs(value) > 1e-3:
            raise Off(f"Λ is not zero there, because {name} = {short(value)}.")
    return "That is the minimizer together with its multipliers."


def convexifying_penalty(answer: Any) -> str:
    least = np.linalg.eigvalsh(np.array([[scalar(answer) - 3, 2], [2, 1]]))[0]
    if abs(least) > 1e-3:
        advice = "Raise" if least < 0 else "Lower"
        raise Off(f"The least eigenvalue of W + ρAᵀA is then {short(least)}. {advice} ρ.")
    return "It takes more than the diagonal suggests, because of the cross term."


def damped_secant(answer: Any) -> str:
    B, d = np.array([[2.0, 1], [1, 3]]), np.array([1.0, -1])
    for y in np.array([[2.0, -1], [-1, 1], [0.3, 0]]):
        got, wanted = numbers(call(answer, B, d, y), 2), powell_damping(B, d, y)
        if close(wanted, y) and not close(got, y):
            raise Off(f"y = {point(y)} has enough curvature already, and should be left alone.")
        if not close(got, wanted):
            raise Off(
                f"For y = {point(y)} your vector has curvature {short(d @ got)}. It should lie "
                f"between y and Bd, and have 0.2 dᵀBd = {short(d @ wanted)}."
            )
    return "The update can now keep a fifth of the old curvature along d, whatever y says."


EXERCISES: Exercises = {
    "zero of lambda": zero_of_lambda,
    "convexifying penalty": convexifying_penalty,
    "damped secant": damped_secant,
}
