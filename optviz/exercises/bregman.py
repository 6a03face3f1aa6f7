"""Exercises of lesson 17."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, scalar
from optviz.methods.proximal.kernels import as_kernel
from optviz.problems.examples_proximal import terrace
from optviz.text import short


def bregman_distance(answer: Any) -> str:
    x, y = np.array([3.0, 0.5]), np.array([1.0, 2.0])
    for kernel in map(as_kernel, ("kl", "power")):
        got = scalar(call(answer, lambda t, h=kernel.h: h(t), lambda t, d=kernel.dh: d(t), x, y))
        if close(got, kernel.distance(y, x)):
            raise Off("That is D(y, x). The tangent belongs at the second argument.")
        if not close(got, kernel.distance(x, y)):
            raise Off(
                f"For the {kernel} kernel D is {short(kernel.distance(x, y))}, not {short(got)}."
            )
    return "It is the height of h above its tangent at y."


def repair_the_kernel(answer: Any) -> str:
    try:
        kernel = as_kernel(answer)
    except (TypeError, ValueError) as error:
        raise Off(f"That is no kernel: {error}.") from None
    if limit := kernel._finite_limit():
        raise Off(f"It is not zone coercive yet: {limit}.")
    curvature = kernel._bend(np.array([100.0]))[0] / 100
    if abs(curvature - 1) > 0.05:
        raise Off(f"It is zone coercive, but h″(100) = {short(curvature)}, not about 1.")
    return "It is Euclidean far from the boundary and steep next to it."


def tipping_point(answer: Any) -> str:
    problem, z = terrace(), np.linspace(0.01, 2.9, 3000)
    gains = problem.f([3]) - problem.values(z[:, None])
    best = (gains / as_kernel("kl")._terms(z, np.array(3.0))).max()
    beta = scalar(answer)
    if abs(beta - best) > 0.01:
        outcome = "no point beats staying at 3" if beta > best else "the step still jumps"
        raise Off(f"With β = {short(beta)}, and a little to either side, {outcome}.")
    return "A β that stays below this leaves the terrace; one that is merely bounded need not."


EXERCISES: Exercises = {
    "bregman distance": bregman_distance,
    "repair the kernel": repair_the_kernel,
    "tipping point": tipping_point,
}
