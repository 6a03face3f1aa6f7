"""What round-off hides from every family: a small change in f, and a differenced slope."""

import math

from optviz.arrays import EPS
from optviz.driver import Outcome
from optviz.problems.problem import Problem
from optviz.trace import Step

HIDDEN_SLOPE = Outcome(
    "stalled", "f is too large for finite differences to see a slope: give grad."
)


def roundoff(fun: float) -> float:
    """The size below which a change in f cannot be told from noise."""
    return 100 * EPS * max(1.0, abs(fun))


def slope_is_hidden(problem: Problem, here: Step, tol: float) -> bool:
    """Whether a gradient that seems to vanish may be only the error of finite differences."""
    return problem._gradient_noise(here.x, here.fun) > math.sqrt(tol)
