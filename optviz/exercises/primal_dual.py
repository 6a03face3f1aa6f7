"""Exercises of lessons 04 and 05."""

from typing import Any

import numpy as np

from optviz.arrays import dense
from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.linalg.orthant import ratio_test
from optviz.methods.interior.primal_dual.neighborhoods import N2, Ninf, NminusInf, centrality
from optviz.problems import examples
from optviz.text import point, short


def longest_positive_step(answer: Any) -> str:
    for case in [([2, 3, 1], [-4, -1, -0.5]), ([1, 1, 5], [4, -0.25, 0]), ([1, 2], [0, 3])]:
        x, dx = np.array(case, dtype=float)
        got, wanted = call(answer, x, dx), ratio_test(x, dx)
        if not (isinstance(got, float) and got == wanted) and not close(scalar(got), wanted):
            hint = " Only entries with dx < 0 can block." if max(dx) >= 0 else ""
            raise Off(f"For x = {point(x)} and dx = {point(dx)} it is {short(wanted)}.{hint}")
    return "And it is infinite when nothing blocks."


def dual_start(answer: Any) -> str:
    lp, y = examples.lecture_lp(standard=True), numbers(answer, 3)
    s, x = lp.c - y @ dense(lp.A_eq), np.array([2, 2, 1.4, 0.4, 1.2])
    if s.min() <= 0:
        raise Off(f"Then s = c − Aᵀy = {point(s)}, which is not positive.")
    if x @ s >= 12:
        raise Off(
            f"s = {point(s)} is positive, but the gap is {short(float(x @ s))}. Move y toward 0."
        )
    return f"It proves that the maximum is at most {short(float(-lp.b_eq @ y), 4)}."


def next_mu(answer: Any) -> str:
    mu = scalar(answer)
    if close(mu, 2.0):
        raise Off("σµ is where the full step arrives, and only a part of it is taken.")
    if not close(mu, 3.5):
        raise Off(f"Not {short(mu)}: µ moves in a straight line from 8 at α = 0 to σµ at α = 1.")
    return "For an LP, µ is linear in α, because ΔxᵀΔs = 0."


def shadow_price(answer: Any) -> str:
    rise = scalar(answer)
    if close(rise, -7 / 13, 1e-2):
        raise Off("Mind the sign: the standard form minimizes the negative.")
    if not close(rise, 7 / 13, 1e-2):
        raise Off(f"Not {short(rise)}. Take 0.1 times the multiplier of that row at the solution.")
    return "The multipliers price the right-hand sides, as long as the same rows stay active."


def tell_them_apart(answer: Any) -> str:
    x, s = numbers(answer, 4), np.ones(4)
    if x.min() <= 0:
        raise Off("Products are positive.")
    v = centrality(x, s)
    if not Ninf(0.5).contains(x, s):
        raise Off(f"v = {point(v)} has an entry outside [0.5, 1.5], so it is not in N∞(0.5).")
    if N2(0.9).contains(x, s):
        raise Off(f"‖v − e‖₂ = {short(float(np.linalg.norm(v - 1)))}. Push every entry to a limit.")
    return "The corners of N∞(θ) are θ√n from the path, so the two part ways as n grows."


def largest_product(answer: Any) -> str:
    top = scalar(answer)
    rest = (100 - top) / 99
    if rest < 0.1 - 1e-9 or top <= 0 or not NminusInf(0.1).contains([top, *[rest] * 99], [1] * 100):
        raise Off(f"With one entry at {short(top)}, some entry is below γ, since v sums to n.")
    if rest > 0.1 + 1e-4:
        raise Off(f"Then the others average {short(rest)}, and could still give some up.")
    return "One product can hold nine tenths of the gap. Nsymmetric forbids that."


def nearest_mu(answer: Any) -> str:
    x, s = np.array([1.0, 2.0, 4.0]), np.array([3.0, 0.5, 2.0])
    got, products = scalar(call(answer, x, s)), x * s
    if close(got, products.mean()):
        raise Off("The mean minimizes ‖xs − µe‖. Dividing by µ changes the problem: set t = 1/µ.")
    if not close(got, products @ products / products.sum()):
        raise Off(
            f"Not {short(got)} for the products {point(products)}: minimize ‖t·xs − e‖² in t."
        )
    return "It is never below the mean, and equals it on the central path."


def predictor_length(answer: Any) -> str:
    alpha, bend = scalar(answer), np.array([0.1, -0.1, 0.1, -0.1])
    if not 0 < alpha < 1:
        raise Off("α lies between 0 and 1, where µ would be zero.")
    distance = float(np.linalg.norm(centrality(1 - alpha + alpha**2 * bend, np.ones(4)) - 1))
    if abs(distance - 0.5) > 5e-3:
        raise Off(f"There ‖v − e‖₂ = {short(distance)}. Did you divide by the new µ, 1 − α?")
    return "As the bending terms fade against µ, this length tends to 1."


EXERCISES: Exercises = {
    "ratio test": longest_positive_step,
    "dual start": dual_start,
    "next mu": next_mu,
    "shadow price": shadow_price,
    "tell them apart": tell_them_apart,
    "largest product": largest_product,
    "nearest mu": nearest_mu,
    "predictor length": predictor_length,
}
