"""Random LPs and QPs, and what is known about them from elsewhere."""

import numpy as np
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import optviz as ov
from optviz.arrays import dense


def roomy(seed, quadratic=False):
    """A bounded problem with an interior, and rows of every kind."""
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 8)
    x, A_ub, A_eq = rng.normal(size=n), rng.normal(size=(3, n)), rng.normal(size=(n // 3, n))
    data = (rng.normal(size=n), A_ub, A_ub @ x + rng.uniform(0.1, 2, 3), A_eq, A_eq @ x)
    bounds = np.column_stack([x - rng.uniform(0.1, 3, n), x + rng.uniform(0.1, 3, n)])
    root = rng.normal(size=(rng.integers(1, n + 1), n))
    return ov.QP(root.T @ root, *data, bounds) if quadratic else ov.LP(*data, bounds)


def degenerate(seed):
    """Small whole numbers, so that ties, empty rows and dependent rows are the rule."""
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 9) if seed % 4 else rng.integers(50, 70)

    def rows(m):
        return rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < min(0.7, 5 / n))

    x, A, E = (
        rng.integers(-2, 4, n),
        rows(rng.integers(0, n + 3)),
        rows(rng.integers(0, n // 2 + 2)),
    )
    E[-1:] = 2 * E[:1]
    b = A @ x + rng.integers(0, 2, len(A)) - 3 * (rng.random(len(A)) < 0.2 / (len(A) + 1))
    e = E @ x + (rng.random(len(E)) < 0.15 / (len(E) + 1))
    lower = np.where(rng.random(n) < 0.75, x - rng.integers(0, 3, n), -np.inf)
    upper = np.where(rng.random(n) < (0.5 if n < 9 else 0.9), x + rng.integers(0, 3, n), np.inf)
    return ov.LP(rng.integers(-3, 4, n), A, b, E, e, np.column_stack([lower, upper]))


def in_other_units(lp, seed):
    """The same LP with coefficients from 1e-6 to 1e6."""
    rng = np.random.default_rng(seed)
    columns, ub, eq = (10 ** rng.uniform(-3, 3, len(v)) for v in (lp.c, lp.b_ub, lp.b_eq))
    return ov.LP(
        lp.c * columns,
        sparse.csr_array(ub[:, None] * lp.A_ub * columns),
        ub * lp.b_ub,
        sparse.csr_array(eq[:, None] * lp.A_eq * columns),
        eq * lp.b_eq,
        np.column_stack([lp.lower, lp.upper]) / columns[:, None],
    )


def simplex(lp):
    """The status and the optimum, by SciPy."""
    data = (lp.A_ub, lp.b_ub, lp.A_eq, lp.b_eq, np.column_stack([lp.lower, lp.upper]))
    if optimize.linprog(0 * lp.c, *data).status == 2:
        return "infeasible", None
    result = optimize.linprog(lp.c, *data)
    return ("converged", result.fun) if result.status == 0 else ("unbounded", None)


def assert_kkt(trace, tolerance=1e-6):
    """The optimality conditions of the user's own problem."""
    assert trace.success, trace.message
    qp, x, found = trace.problem, trace.x, trace.multipliers
    gradient = -qp.grad(x) if qp.maximize else qp.grad(x)
    pushes = found.inequalities @ dense(qp.A_ub) + found.equalities @ dense(qp.A_eq)
    assert_allclose(gradient + pushes - found.lower + found.upper, 0, atol=tolerance)
    assert_allclose(qp.A_eq @ x, qp.b_eq, atol=tolerance)
    slacks = np.concatenate([qp.b_ub - qp.A_ub @ x, x - qp.lower, qp.upper - x]).clip(max=1e9)
    weights = np.concatenate([found.inequalities, found.lower, found.upper])
    assert slacks.min() >= -tolerance and weights.min() >= 0
    assert abs(weights * slacks).max() <= tolerance * max(1, abs(trace.fun))
