"""Exercises of lesson 16."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.proximal.variable_metric import variable_metric_proximal
from optviz.problems.quadratic import LP
from optviz.text import point


def linear_metric_step(answer: Any) -> str:
    x, c = np.array([2.0, 0.5]), np.array([3.0, -4.0])
    for r in (2, 3):
        got = numbers(call(answer, x, c, r, 0.5), 2)
        wanted = variable_metric_proximal(LP(c), x, r=r, alpha=0.5, max_iter=1).x
        if got.min() <= 0:
            raise Off(f"With r = {r} you reach {point(got)}, outside x > 0. Is β large enough?")
        if not close(got, wanted):
            raise Off(f"With r = {r} the step ends at {point(wanted)}, not {point(got)}.")
    return "For r = 2 this is the direction −X²c of affine scaling."


def price_of_digits(answer: Any) -> str:
    r, slope, beta, y = 3, 1.5, 2.0, 1e-4
    ratio = scalar(answer) / (beta / ((r - 1) * slope * y ** (r - 1)))
    if abs(ratio - 1) > 0.1:
        hint = "The factor r − 1 is missing." if abs(ratio - 2) < 0.2 else "Solve the law for k."
        raise Off(f"That is too {'many' if ratio > 1 else 'few'}. {hint}")
    return "Tens of millions of steps, for four digits."


def may_stop(answer: Any) -> str:
    x, z = np.array([2.0, 1.0]), np.array([1.7, 0.6])
    cases = [
        ([3.0, 4.0], [0.1, 0.1], True, "‖e‖ is below both ‖g‖ and ‖z − x‖"),
        ([3.0, 4.0], [0.6, 0.0], False, "‖e‖ is below ‖g‖ but above ‖z − x‖"),
        ([0.1, 0.1], [0.0, 0.3], False, "‖e‖ is below ‖z − x‖ but above ‖g‖"),
        ([3.0, 4.0], [-0.2, 0.1], True, "e is small, though it has a negative entry"),
    ]
    for g, e, wanted, situation in cases:
        g_new = e - 10 * (z - x) / x**2
        got = call(answer, x, np.array(g), z, g_new, 10.0)
        if not isinstance(got, bool | np.bool_) or got != wanted:
            raise Off(f"When {situation}, the answer is {wanted}.")
    return "The rule needs only what the inner solver has at hand."


EXERCISES: Exercises = {
    "linear metric step": linear_metric_step,
    "price of digits": price_of_digits,
    "may stop": may_stop,
}
