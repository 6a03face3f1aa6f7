"""Named problems with nonlinear constraints."""

from optviz import arguments
from optviz.problems.problem import Problem


def circle(distance: float = 2.8) -> Problem:
    """The point of the unit circle nearest to (distance, 0). Its multiplier is distance − 1."""
    c = arguments.number("distance", distance, above=0)
    return Problem(
        f"(x - {c!r})^2 + y^2",
        constraints="x^2 + y^2 = 1",
        x0=[1.8, 1.1],
        name="Nearest point of a circle",
        window=(-1.4, 3, -1.6, 1.8),
    )


def maratos() -> Problem:
    """Powell's example of the Maratos effect: from the circle, Newton's step raises f and |h|."""
    return Problem(
        "2(x^2 + y^2 - 1) - x",
        constraints="x^2 + y^2 = 1",
        x0=[0.8, 0.6],
        name="Maratos effect",
        window=(-0.1, 1.7, -0.7, 1.4),
    )


def boxed_ellipse() -> Problem:
    """An ellipse cut by bounds, from a start whose linearization misses them."""
    return Problem(
        "(x - 2)^2 + 2(y - 1)^2",
        constraints="x^2/4 + y^2 = 1",
        bounds=[(-1.2, 2.2), (-0.3, 1.2)],
        x0=[-0.6, 0.15],
        name="Ellipse within bounds",
        window=(-1.6, 2.5, -0.9, 1.7),
    )


def wave() -> Problem:
    """A bowl on a sine curve, whose bends defeat long tangent steps."""
    return Problem(
        "(x - 3)^2/4 + y^2/2",
        constraints="y = sin(2x)",
        x0=[-0.8, 1.2],
        name="Wave",
        window=(-1.4, 3.8, -1.8, 1.8),
    )
