"""Exercises of lesson 07."""

from typing import Any

import numpy as np

from optviz.arrays import norm
from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.linalg.least_squares import shortest
from optviz.methods.sqp.filter import Filter
from optviz.text import point, short


def normal_step(answer: Any) -> str:
    cases = [([[1.0, 2, 2]], [3.0]), ([[1.0, 0, 1], [1, 1, 0]], [2.0, -1])]
    for A, h in ((np.array(rows), np.array(values)) for rows, values in cases):
        d, wanted = numbers(call(answer, A, h), 3), shortest(A, -h)
        if not close(A @ d, -h):
            raise Off(f"Your step leaves h + Ad = {point(h + A @ d)}, which should be zero.")
        if not close(d, wanted):
            raise Off(
                f"It solves Ad = −h with length {short(norm(d))}, but the shortest solution has "
                f"length {short(norm(wanted))}. Remove the part in the null space of A."
            )
    return "Your step reaches the linearization, at a right angle."


def critical_distance(answer: Any) -> str:
    factor = 1 - scalar(answer)
    if abs(factor + 1) > 0.01:
        fate = "still shrinks" if abs(factor) < 1 else "does not shrink"
        raise Off(f"There a small angle is multiplied by {short(factor)} a step, so it {fate}.")
    return "The angle is multiplied by 1 − distance, and at 2 it only changes sign."


def filter_test(answer: Any) -> str:
    pairs = ((0.1, 5.0), (0.5, 3.0), (2.0, 1.0))
    for trial in [(0.3, 4.0), (1.0, 4.0), (0.05, 9.0), (3.0, 0.5), (2.5, 2.0), (0.5, 3.0)]:
        got, wanted = call(answer, list(pairs), *trial), Filter(pairs).allows(*trial)
        if not isinstance(got, bool | np.bool_):
            raise Off("Return True or False.")
        if got != wanted:
            reason = "beats each pair in one respect" if wanted else "beats some pair in neither"
            raise Off(f"Against {list(pairs)}, the trial {trial} {reason}, but you return {got}.")
    return "A trial has to beat every pair, though not all of them in the same respect."


EXERCISES: Exercises = {
    "normal step": normal_step,
    "critical distance": critical_distance,
    "filter test": filter_test,
}
