"""Exercises of lesson 09."""

import reprlib
from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.sqp.merit import theta_large
from optviz.methods.sqp.optimality import NONREGULAR
from optviz.methods.sqp.subproblem import Subproblem
from optviz.methods.sqp.trust_region import trust_region_sqp
from optviz.problems.problem import Problem
from optviz.text import point, short


def normal_cauchy_step(answer: Any) -> str:
    A, h = np.array([[1.0, 2, 0], [0, 1, 3]]), np.array([2.0, -1])
    for radius in (5.0, 0.25):
        side = np.full(3, 0.8 * radius)
        squares = Subproblem(A.T @ h, A.T @ A, A[:0], -side, side)
        got, wanted = numbers(call(answer, A, h, radius), 3), squares.best_along(0 * side, -A.T @ h)
        if abs(got).max() > side[0] * (1 + 1e-6):
            raise Off(f"With Δ = {short(radius)}, ‖d‖∞ = {short(abs(got).max())} is over 0.8Δ.")
        if not close(got, wanted):
            raise Off(f"With Δ = {short(radius)} the step is {point(wanted)}, not {point(got)}.")
    return "Both cases agree: the minimizer along −∇φ, and the side of the box."


def forgiveness(answer: Any) -> str:
    ceiling = theta_large([0.01] * 9, scalar(answer))
    if abs(ceiling - 1) > 0.005:
        advice = "Raise" if ceiling < 1 else "Lower"
        raise Off(f"That makes θ_large = {short(ceiling)} in iteration 9. {advice} N.")
    return "Whatever N is, the factor tends to 1, so in the end the past is not forgiven."


def nonregular_point(answer: Any) -> str:
    if not isinstance(answer, Problem) or answer.x0 is None:
        raise Off(f"Pass an ov.Problem with an x0, not {reprlib.repr(answer)}.")
    trace = trust_region_sqp(answer)
    if trace.message != NONREGULAR.message:
        raise Off(f"The run ends at {point(trace.x)} for another reason: {trace.message}")
    return f"At {point(trace.x)} the constraints' gradients cannot balance ∇f."


EXERCISES: Exercises = {
    "normal cauchy step": normal_cauchy_step,
    "forgiveness": forgiveness,
    "nonregular point": nonregular_point,
}
