"""Exercises of lesson 15."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.text import short


def subdifferential(answer: Any) -> str:
    low, high = numbers(answer, 2)

    def f(x: float) -> float:
        return abs(x - 1) + max(2 * x, 3 * x - 1)

    for end, got, side in (("lower", low, -1), ("upper", high, 1)):
        if not close(got, (f(1 + side) - f(1)) / side):
            where = "left" if side < 0 else "right"
            raise Off(
                f"The {end} end is the slope just {where} of 1. Both terms have a kink there."
            )
    return "It lacks 0, so this kink is no minimizer."


def soft_threshold(answer: Any) -> str:
    for x, beta in ((3.0, 1.0), (3.0, 4.0), (-2.0, 2.0), (0.3, 2.0), (-1.0, 0.5)):
        got, wanted = scalar(call(answer, x, beta)), np.sign(x) * max(abs(x) - 1 / beta, 0)
        if got * x < 0:
            raise Off(f"From x = {short(x)} you jump over the kink. An implicit step stops on it.")
        if not close(got, wanted):
            raise Off(
                f"From x = {short(x)} with β = {short(beta)} the step ends at {short(wanted)}."
            )
    return "This is soft thresholding, the engine of sparse regression."


def huber(answer: Any) -> str:
    for x, beta in ((3.0, 1.0), (-2.0, 4.0), (0.5, 1.0), (-0.2, 2.0)):
        got = scalar(call(answer, x, beta))
        wanted = beta * x**2 / 2 if beta * abs(x) <= 1 else abs(x) - 1 / (2 * beta)
        if not close(got, wanted):
            forgot = close(got, max(abs(x) - 1 / beta, 0))
            hint = " That is f(x⁺) alone: add the proximal term." if forgot else ""
            raise Off(f"At x = {short(x)}, β = {short(beta)}, it is not {short(got)}.{hint}")
    return "This is Huber's loss: a parabola near 0 and a straight line beyond."


def not_quasiconvex(answer: Any) -> str:
    a, b = numbers(answer, 2)
    left, right, middle = (t**3 - 3 * t for t in (a, b, (a + b) / 2))
    if middle <= max(left, right):
        raise Off(
            f"f is {short(left)} and {short(right)} at your points, and {short(middle)} halfway. "
            "It has to be higher there than at both."
        )
    return "So a sum of quasiconvex functions need not be quasiconvex."


EXERCISES: Exercises = {
    "subdifferential": subdifferential,
    "soft threshold": soft_threshold,
    "huber": huber,
    "not quasiconvex": not_quasiconvex,
}
