"""Exercises of lesson 11."""

from typing import Any

import numpy as np

from optviz.arrays import norm
from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.text import point, short


def dual_function(answer: Any) -> str:
    for multiplier in (0.0, 1.0, 2.0, 5.0):
        got, wanted = scalar(call(answer, multiplier)), 2 * multiplier - multiplier**2 / 2
        if got > 2 + 1e-9:
            raise Off(f"θ({short(multiplier)}) = {short(got)} > f* = 2 contradicts weak duality.")
        if not close(got, wanted):
            raise Off(
                f"For λ = {short(multiplier)}, ℓ is least at x₁ = x₂ = {short(multiplier / 2)}, "
                f"where it is {short(wanted)}, not {short(got)}."
            )
    return "θ peaks at λ = 2 with the value f* = 2: there is no gap."


def separate(answer: Any) -> str:
    for s in map(np.array, ([1.0, 3, 0], [4.9, -3, 4], [-1.0, 0, 0], [-2.0, 1, 1])):
        z = numbers(call(answer, s), 3)
        if norm(z[1:]) > z[0] * (1 + 1e-9):
            raise Off(f"For s = {point(s)}, your z = {point(z)} is not in the cone.")
        if not z @ s < 0:
            raise Off(f"For s = {point(s)}, your z has zᵀs = {short(z @ s)}, which is ≥ 0.")
    return "Every point outside is exposed by one inside: the cone is its own dual."


def dual_certificate(answer: Any) -> str:
    w, *z = numbers(answer, 3)
    if not close(z, [3, 4], 1e-4):
        raise Off("Here A = I and the cone's c is 0, so the dual's equation fixes z. Start there.")
    if w < 5 - 1e-3:
        raise Off(f"‖z‖ = 5 exceeds w = {short(w)}, so this point proves nothing.")
    if w > 5 + 1e-3:
        raise Off(f"That proves f* ≥ {short(-2 * w)}. A smaller w proves more.")
    return "It proves f* ≥ −10, and x = (−1.2, −1.6) attains that."


def last_bump(answer: Any) -> str:
    bump = scalar(answer)
    if bump > 1 / 6 + 2e-3:
        raise Off("With that bump, x = 1 is a local maximizer of ℓ(·, 1), and there is a gap.")
    if bump < 1 / 6 - 2e-3:
        raise Off("ℓ(·, 1) still curves upward at x = 1, so there is room for a larger bump.")
    return "At 1/6 the bump's curvature cancels the parabola's."


EXERCISES: Exercises = {
    "dual function": dual_function,
    "separate": separate,
    "dual certificate": dual_certificate,
    "last bump": last_bump,
}
