"""Exercises of lesson 01."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, scalar
from optviz.methods.unconstrained.steepest_descent import steepest_descent
from optviz.problems import examples
from optviz.text import short


def backtracking(answer: Any) -> str:
    for problem in (examples.ill_conditioned(), examples.himmelblau(), examples.hyperbola()):
        start, step = steepest_descent(problem, max_iter=1).steps
        got = scalar(call(answer, problem.f, start.x, start.grad, step.d))
        if close(got, step.length):
            continue
        ared = start.fun - problem.f(start.x + got * step.d)
        needed = -0.4 * got * step.slope
        where = f"On {problem.name} you return λ = {short(got)}"
        if not ared >= needed:
            raise Off(
                f"{where}, but there ared = {short(ared)} < 0.4 pred = {short(needed)}. "
                "Is your pred positive? gᵀd is negative."
            )
        raise Off(f"{where}, but the first of 1, 0.6, 0.36, … to pass is {short(step.length)}.")
    return "Your search takes the same lengths as the package's."


def largest_eta(answer: Any) -> str:
    eta = scalar(answer)
    if close(eta, 0.5, 1e-3):
        return "On a quadratic the full step gains exactly half of the linear model's promise."
    if close(eta, 1.0):
        raise Off("That holds against the quadratic model. The linear one promises −gᵀd.")
    verdict = "rejects" if eta > 0.5 else "accepts"
    advice = "lower" if eta > 0.5 else "higher"
    raise Off(f"η = {short(eta)} {verdict} the full step, and the threshold is {advice}.")


def zigzag_count(answer: Any) -> str:
    count, kappa = scalar(answer), 100
    ratio = (kappa - 1) / (kappa + 1)
    wanted = np.ceil(np.log(1e-6) / np.log(ratio**2))
    if count == wanted:
        return "About 3.5κ steps for six digits: the cost grows in step with κ."
    if abs(count - 2 * wanted) <= 2:
        raise Off("That shrinks the distance a millionfold. f goes with the distance squared.")
    left = ratio ** (2 * max(count, 0))
    raise Off(f"After {short(count)} steps f is {short(left)} of f(x⁰); find the first ≤ 1e-6.")


def newton_cycle(answer: Any) -> str:
    x = scalar(answer)
    if abs(x) < 0.1:
        raise Off("Near 0 Newton converges. Look for the start that it sends to its mirror image.")
    following = x - np.arctan(x) * (1 + x * x)
    if abs(following + x) > 3e-3:
        fate = "farther out, so it diverges" if abs(following) > abs(x) else "closer in"
        raise Off(f"From {short(x, 5)} Newton goes to {short(following, 5)}: {fate}.")
    return "Inside ±1.392 pure Newton converges, and outside it diverges."


EXERCISES: Exercises = {
    "backtracking": backtracking,
    "largest eta": largest_eta,
    "zigzag count": zigzag_count,
    "newton cycle": newton_cycle,
}
