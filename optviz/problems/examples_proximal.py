"""Named problems for the proximal methods."""

import numpy as np

from optviz import arguments
from optviz.problems.problem import Problem
from optviz.problems.quadratic import QP

_ORTHANT = (0, None)


def tilted_bowl(pull: float = -1.0) -> Problem:
    """x² + xy/2 + y²/2 − 2x − `pull`·y, without bounds.

    On x ≥ 0 the solution is inside if `pull` > 0.5. Otherwise it is (1, 0), on the boundary.
    """
    pull = arguments.number("pull", pull)
    formula = f"x^2 + xy/2 + y^2/2 - 2x - ({pull!r})y"
    return Problem(formula, x0=[2, 2], name="Tilted bowl", window=(-0.6, 3.2, -0.9, 2.9))


def nonnegative_least_squares(rows: int = 12, columns: int = 6, seed: int = 0) -> QP:
    """½‖Ax − b‖² on x ≥ 0, for random data whose unconstrained fit has negative entries."""
    m, n = (
        arguments.whole("rows", rows, at_least=1),
        arguments.whole("columns", columns, at_least=1),
    )
    rng = np.random.default_rng(arguments.whole("seed", seed))
    A = rng.standard_normal((m, n)) / np.sqrt(m)
    b = A @ (rng.uniform(0.5, 1.5, n) * (-1.0) ** np.arange(n)) + 0.05 * rng.standard_normal(m)
    return QP(
        A.T @ A, -A.T @ b, constant=b @ b / 2, x0=np.ones(n), name="Nonnegative least squares"
    )


def kinked_line() -> Problem:
    """A convex function of one variable with kinks at 1 and 3, least at the first."""
    formula = "|x - 1| + max(0, x - 3) + (x - 1)^2/10 - x/4 + 1"
    return Problem(formula, x0=[4.5], name="Two kinks", window=(-1, 5.2, 0, 7.5))


def l1_corner() -> Problem:
    """An ℓ₁ misfit and a mild quadratic on x ≥ 0, least at (1, 1), where two kinks cross."""
    formula = "|x + y - 2| + 2|x - 2y + 1|/3 + (x^2 + y^2)/10"
    window = (-0.4, 4, -0.4, 3.8)
    return Problem(formula, bounds=_ORTHANT, x0=[2, 3.2], name="ℓ₁ corner", window=window)


def cost_ratio() -> Problem:
    """A convex cost over an affine yield on x ≥ 0: quasiconvex, not convex, least at (1, 0)."""
    formula = "(x^2 + 4y + 5)/(x + y/2 + 2)"
    window = (-0.4, 4, -0.5, 3.4)
    return Problem(formula, bounds=_ORTHANT, x0=[3, 2.5], name="Cost ratio", window=window)


def crater() -> Problem:
    """An upturned bell on x ≥ 0: quasiconvex, not convex, least at (1, 1)."""
    formula = "1 - exp(-((x - 1)^2 + (x - 1)(y - 1) + 2(y - 1)^2)/3)"
    window = (-0.4, 3.6, -0.4, 3)
    return Problem(formula, bounds=_ORTHANT, x0=[3, 2], name="Crater", window=window)


def terrace() -> Problem:
    """A quasiconvex quartic on x ≥ 0, least at 1, with a flat spot at 3 that is no minimizer."""
    formula = "(x - 3)^4/4 + 2(x - 3)^3/3 + 2"
    return Problem(formula, bounds=_ORTHANT, x0=[4.2], name="Terrace", window=(-0.3, 4.7, 0, 5.5))
