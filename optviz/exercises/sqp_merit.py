"""Exercises of lesson 08."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.sqp.merit import theta_sup
from optviz.text import point, short


def two_multipliers(answer: Any) -> str:
    lam, s_u = numbers(answer, 2)
    x = np.array([0.8, 0.6])
    if s_u < 0:
        raise Off("The multiplier of a bound cannot be negative.")
    residual = 2 * (x - 2) + 2 * lam * x + [0, s_u]
    if abs(residual).max() > 1e-3:
        raise Off(f"With these, ∇f + λ∇h + (0, s_u) = {point(residual)}, which is not zero.")
    return "And s_u > 0 says that f would fall if the bound gave way."


def last_consistent_point(answer: Any) -> str:
    x = scalar(answer)
    if not 0 < x <= 1:
        raise Off("The point lies between 0 and 1.")
    landing = (x**2 + 1) / (2 * x)
    if abs(landing - 2) > 0.01:
        side = "beyond the bound" if landing > 2 else "short of the bound, so a smaller x works too"
        raise Off(f"From there the linearization vanishes at {short(landing)}, {side}.")
    return "From any smaller x pure SQP has no step, although x = 1 is feasible."


def largest_weight(answer: Any) -> str:
    for a, b in [(-3.0, 2.0), (0.5, 2.0), (1.5, 2.0), (5.0, 2.0), (2.0, 2.0)]:
        theta = scalar(call(answer, a, b))
        if not 0 <= theta <= 1:
            raise Off(f"For a = {short(a)} and b = {short(b)} you return θ = {short(theta)}.")
        if not close(theta, theta_sup(a, b)):
            pred = short(theta * a + (1 - theta) * b)
            raise Off(
                f"For a = {short(a)} and b = {short(b)}, θ = {short(theta)} gives Pred = {pred}. "
                "Find the largest θ ≤ 1 that gives at least b/2."
            )
    return "If the step is good enough for ℓ, feasibility needs no weight at all."


EXERCISES: Exercises = {
    "two multipliers": two_multipliers,
    "last consistent point": last_consistent_point,
    "largest weight": largest_weight,
}
