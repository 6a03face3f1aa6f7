"""Exercises of lesson 13."""

import math
from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.linalg.cones import Cones
from optviz.methods.conic.potential import DECREASE
from optviz.text import point, short

_CONE = Cones([3])


def central_partner(answer: Any) -> str:
    for s, mu in (np.array([2.0, 1.0, 0.5]), 1.0), (np.array([5.0, 0.0, -3.0]), 0.2):
        z = numbers(call(answer, s, mu), 3)
        if close(s * z, mu):
            raise Off("That solves sⱼzⱼ = µ entry by entry, which is the orthant's product.")
        if not close(_CONE.product(s, z), mu * _CONE.e):
            got = point(_CONE.product(s, z))
            raise Off(f"For s = {point(s)} you get s ∘ z = {got}, not ({short(mu)}, 0, 0).")
    return "z is s mirrored in the axis and rescaled: it is −µ∇φ(s)/2."


def step_to_the_cone(answer: Any) -> str:
    s = np.array([2.0, 1.0, 0.0])
    for d in map(np.array, ([0.0, 0, 1], [-1.0, 0.2, 0], [1.0, -3, 1])):
        got, wanted = scalar(call(answer, s, d)), -1 / _CONE.depth(_CONE.scaling_to(s).inverse @ d)
        if got > 0 and (s + got * d)[0] < 0:
            raise Off(f"Along {point(d)} you end at t < 0: that root is on the mirror cone.")
        if not close(got, wanted):
            raise Off(f"Along {point(d)} the boundary is at {short(wanted)}, not {short(got)}.")
    return "It is the first positive root of det(s + αd)."


def iteration_bound(answer: Any) -> str:
    got, fall = scalar(answer), 100 - 2 * math.sqrt(16) * math.log(1e-6)
    if abs(got - fall) < 1:
        raise Off("That is how far Φ has to fall. How many iterations does it take?")
    if abs(got - fall / DECREASE) > 1.5:
        raise Off("First find the Φ at which exp(Φ/(ν√(2N))) = 10⁻⁶; the logarithm is natural.")
    return "A plane search gains far more than the theorem promises, so a few dozen are typical."


EXERCISES: Exercises = {
    "central partner": central_partner,
    "step to the cone": step_to_the_cone,
    "iteration bound": iteration_bound,
}
