"""Exercises of lesson 18."""

from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, Unanswered, call, close
from optviz.methods.interior.primal_dual.mehrotra import mehrotra
from optviz.problems import examples
from optviz.problems.base import BaseProblem
from optviz.problems.derivative_check import check_derivatives
from optviz.problems.problem import Problem
from optviz.problems.quadratic import LP
from optviz.text import point, short
from optviz.trace import Trace


def workshop(answer: Any) -> str:
    if not isinstance(answer, BaseProblem):
        raise Off("The answer is what ov.parse returns.")
    if not isinstance(answer, LP) or answer.n != 2:
        raise Off(
            "It should come out as an LP in two variables; display it to see how it was read."
        )
    if not answer.maximize:
        raise Off("The workshop wants to maximize.")
    best = mehrotra(answer)
    if not best.success:
        raise Off(f"Your problem is {best.status}. Is a ≤ turned around?")
    if not close(best.fun, 1800, 1e-5):
        hint = " A variable with no bound is free." if best.x.min() < -1e-6 else ""
        raise Off(f"Your best plan is {point(best.x)}, worth {short(best.fun, 5)}.{hint}")
    return "It makes 60 chairs and no tables, which x ≥ 0 alone keeps from going negative."


def mend_the_gradient(answer: Any) -> str:
    call(answer, np.ones(2))
    problem = Problem(lambda v: v[0] * np.exp(v[0] * v[1]) + v[1] ** 2, answer, x0=[0.5, -1])
    try:
        report = check_derivatives(problem)
    except (TypeError, ValueError) as error:
        raise Off(f"{error}.") from None
    if not report:
        raise Off(str(report).replace("✗ ", ""))
    return "It agrees with finite differences."


def barzilai_borwein(answer: Any) -> str:
    problem = examples.ill_conditioned(100)
    trace = call(lambda: answer(problem, [4.0, 1.0], max_iter=60)) if callable(answer) else None
    if not isinstance(trace, Trace):
        raise Off("Pass the method itself, with @ov.method above its definition.")
    if trace.nit == 0:
        raise Unanswered
    path = trace.path
    if not close(path[1], path[0] - 0.001 * problem.grad(path[0])):
        raise Off("The first step is x − 0.001·∇f(x), since there is no history yet.")
    d, change = path[1] - path[0], problem.grad(path[1]) - problem.grad(path[0])
    if trace.nit < 2 or not close(
        path[2], path[1] - (d @ d) / (d @ change) * problem.grad(path[1])
    ):
        raise Off("The second step is off: its rate is dᵀd / dᵀ(g⁺ − g), from the first step d.")
    if not trace.success:
        raise Off("Two steps are right, but it does not converge. Is the old gradient renewed?")
    return f"{trace.nit} iterations where steepest descent takes hundreds, and with no search."


EXERCISES: Exercises = {
    "workshop": workshop,
    "mend the gradient": mend_the_gradient,
    "barzilai-borwein": barzilai_borwein,
}
