"""Which entry of a hand-written derivative is wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from optviz import text
from optviz.arrays import EPS, Array
from optviz.problems import differences
from optviz.problems.convert import checked
from optviz.problems.problem import Problem

_MOST_SHOWN = 8


class WrongEntry(NamedTuple):
    """`name` is "grad", "hess" or "constraints[i].jac"."""

    name: str
    entry: tuple[int, ...]
    given: float
    expected: float
    x: Array

    def __str__(self) -> str:
        given, expected = text.apart(self.given, self.expected, 5)
        ratio = self.given / self.expected if self.expected else 0.0
        hints = {-1.0: " The sign is off.", 2.0: " It is twice that.", 0.5: " It is half of that."}
        return (
            f"✗ {self.name}[{', '.join(map(str, self.entry))}] is {given} at {text.point(self.x)}, "
            f"but differences give {expected}.{hints.get(round(ratio, 4), '')}"
        )


@dataclass(frozen=True)
class DerivativeReport:
    """True if nothing is `wrong`."""

    wrong: tuple[WrongEntry, ...]

    def __bool__(self) -> bool:
        return not self.wrong

    def __repr__(self) -> str:
        lines = [str(entry) for entry in self.wrong[:_MOST_SHOWN]]
        if len(self.wrong) > _MOST_SHOWN:
            lines.append(f"… and {len(self.wrong) - _MOST_SHOWN} more.")
        return "\n".join(lines) or "✓ The derivatives agree with finite differences."


def check_derivatives(problem: Problem, x: ArrayLike | None = None) -> DerivativeReport:
    """Compare a problem's gradient, Hessian and constraint Jacobians with finite differences.

    They are compared at `x`, or else at the start and at a point next to it, since a round
    start can hide a mistake. The report's `wrong` lists each wrong entry once.
    """
    problem = checked(problem)._smooth
    points = [problem.start(x)]
    if not np.isfinite(problem.f(points[0])):
        raise ValueError(f"f is NaN or infinite at {text.point(points[0])}; check elsewhere")
    if x is None:
        nearby = points[0] + 0.1 * (1 + abs(points[0])) * np.sin(1.0 + np.arange(len(points[0])))
        points += [nearby] * bool(np.isfinite(problem.f(nearby)))
    wrong: dict[tuple, WrongEntry] = {}
    with np.errstate(all="ignore"):
        for entry in _mistakes(problem, points):
            wrong.setdefault(entry[:2], entry)
    return DerivativeReport(tuple(wrong.values()))


def _mistakes(problem: Problem, points: list[Array]) -> Iterator[WrongEntry]:
    in_gradient = [e for x in points for e in _compare("grad", problem.grad(x), problem.f, x)]
    yield from in_gradient
    # A wrong gradient must not get a right Hessian blamed.
    trusted = not in_gradient and not problem._differenced
    slopes = problem.grad if trusted else partial(differences.derivative, problem.f)
    for x in points:
        if problem._typed_hess is not None:
            noise = 0.0 if trusted else 1e9 * EPS * abs(problem.f(x))
            yield from _compare("hess", problem._typed_hess(x), slopes, x, noise)
        for index, constraint in enumerate(problem.constraints):
            yield from _compare(f"constraints[{index}].jac", constraint.jac(x), constraint.fun, x)


def _compare(
    name: str, given: Array, function: Callable[[Array], Any], x: Array, noise: float = 0.0
) -> Iterator[WrongEntry]:
    expected = differences.derivative(function, x)
    noise += 1e6 * EPS * float(np.abs(function(x)).max()) + 1e-9 * float(
        np.nanmax(abs(expected), initial=0)
    )
    off = ~(abs(given - expected) <= 1e-5 * abs(expected) + noise) & np.isfinite(expected)
    for entry in map(tuple, np.argwhere(off).tolist()):
        yield WrongEntry(name, entry, float(given[entry]), float(expected[entry]), x)
