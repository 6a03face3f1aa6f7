"""Exercises of lesson 12."""

from typing import Any

import numpy as np

from optviz.arrays import norm
from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.problems.socp import SOCP
from optviz.text import point, short


def ellipsoid_radius(answer: Any) -> str:
    for A, b, c in ([[29, 12], [12, 5]], [1, 2], -10.0), ([[2, 0], [0, 8]], [2, -4], 1.0):
        got = scalar(call(answer, np.array(A, dtype=float), np.array(b, dtype=float), c))
        square = np.linalg.solve(A, b) @ b - c
        if close(got, square):
            raise Off("That bounds the squared norm. The cone bounds the norm itself.")
        if not close(got, np.sqrt(square)):
            raise Off(f"For A = {A}, b = {b}, c = {c:g} it is √{square:.0f}, not {short(got)}.")
    return "The first case is the first block of the small QCQP's first ellipsoid."


def reciprocal_cone(answer: Any) -> str:
    try:
        yours = SOCP([0, 0], [answer])
    except (TypeError, ValueError) as error:
        raise Off(f"That is not a cone in two variables: {error}.") from None
    for x in (-3.0, -1.5, 0.0, 2.0, 6.0):
        for t in np.array([0.97, 1.03, -1.03]) / abs(x + 2):
            wanted = x > -2 and t >= 1 / (x + 2)
            if (yours.margins([x, t])[0] >= 0) != wanted:
                fault = "rejects the feasible" if wanted else "accepts the infeasible"
                raise Off(f"Your cone {fault} point (x, t) = {point([x, t])}.")
    return "One cone says t(x + 2) ≥ 1 and picks the branch where both factors are positive."


def worst_row(answer: Any) -> str:
    center, x = np.array([1.0, 2.0]), np.array([3.0, -1.0])
    for P in np.eye(2) / 2, np.diag([2.0, 0.5]), np.array([[1.0, 0.8], [0.0, 0.3]]):
        a = numbers(call(answer, center, P, x), 2)
        size, worst = norm(np.linalg.solve(P, a - center)), center @ x + norm(x @ P)
        if size > 1 + 1e-6:
            raise Off(f"Your row needs ‖u‖ = {short(size)}, so it is outside the ellipsoid.")
        if not close(a @ x, worst):
            raise Off(f"For P = {P.tolist()} you reach aᵀx = {short(a @ x)}, not {short(worst)}.")
    return "The worst row attains āᵀx + ‖Pᵀx‖, so the cone gives nothing away."


def winning_weight(answer: Any) -> str:
    others = np.array([[4, 0], [1, 3], [5, 4]])
    pull, weight = norm((others / np.hypot(*others.T)[:, None]).sum(axis=0)), scalar(answer)
    if weight < pull - 2e-3:
        raise Off("At that weight the other three sites still pull the facility away.")
    if weight > pull + 2e-3:
        raise Off("Less is enough: the other three do not pull in the same direction.")
    return f"The three unit pulls add up to a vector of length {short(pull, 4)}."


EXERCISES: Exercises = {
    "ellipsoid radius": ellipsoid_radius,
    "reciprocal cone": reciprocal_cone,
    "worst row": worst_row,
    "winning weight": winning_weight,
}
