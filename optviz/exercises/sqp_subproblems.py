"""Exercises of lesson 10."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.sqp.hessians import powell_damping
from optviz.text import point, short


def least_lambda(answer: Any) -> str:
    value = scalar(answer)
    if value <= 0:
        raise Off("Λ is a sum of squares, and a zero of it would be a feasible point.")
    if close(value, 9, 1e-3):
        raise Off("Mind the ½ in front of the squares.")
    if not close(value, 4.5, 1e-3):
        raise Off(f"Not {short(value)}. λ is free: which terms can vanish, whatever x is?")
    return "What is left of Λ measures how far the equation is from the box."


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
    "least lambda": least_lambda,
    "convexifying penalty": convexifying_penalty,
    "damped secant": damped_secant,
}
