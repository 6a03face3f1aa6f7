"""Exercises of lesson 03."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.text import point, short


def central_point(answer: Any) -> str:
    for mu in (1.0, 0.1, 7.0):
        x = scalar(call(answer, mu))
        if not 0 < x < 1:
            raise Off(f"For µ = {short(mu)} you give {short(x)}, outside (0, 1): the other root?")
        slope = 1 - mu / x + mu / (1 - x)
        if abs(slope) > 1e-6:
            raise Off(f"For µ = {short(mu)}, f + µp has slope {short(slope)} at your {short(x)}.")
    return "It runs from the center ½, as µ → ∞, to the solution 0, where x(µ) ≈ µ."


def move_the_center(answer: Any) -> str:
    copies = scalar(answer)
    if copies < 1 or not copies.is_integer():
        raise Off("The answer is a whole number of copies, at least 1.")
    if copies != 9:
        raise Off(f"With {short(copies)} of them the center is at {short(1 / (copies + 1))}.")
    return "The set is the same, and the center is wherever its description pushes it."


def sharp_gap(answer: Any) -> str:
    limit = scalar(answer)
    if close(limit, 5, 1e-2):
        raise Off("That is the bound m. It also charges µ for each side that is far away.")
    if not close(limit, 2, 1e-2):
        raise Off(f"Not {short(limit)}. On the interval it was 1, with one wall at the solution.")
    return "Each side through the best vertex costs µ, and the others cost nothing."


def dikin_step(answer: Any) -> str:
    d, x, c = numbers(answer, 2), np.array([0.1, 2.0]), np.array([1.0, 1.0])
    if close(d / (np.linalg.norm(d) or 1), -c / np.sqrt(2), 1e-2):
        raise Off("That is steepest descent, which ignores that x₁ is close to its wall.")
    size = float(np.linalg.norm(d / x))
    if abs(size - 1) > 5e-3:
        raise Off(f"Your step has ‖X⁻¹d‖ = {short(size)}; the best one is on the edge, at 1.")
    if c @ d > -np.linalg.norm(x * c) + 1e-4:
        raise Off(
            f"{point(d)} is on the edge, but not its lowest point. Scale, descend, scale back."
        )
    return "The step runs almost along the near wall."


EXERCISES: Exercises = {
    "central point": central_point,
    "move the center": move_the_center,
    "sharp gap": sharp_gap,
    "dikin step": dikin_step,
}
