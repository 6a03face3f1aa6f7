"""Random cone programs whose answers are known by construction."""

import numpy as np

import optviz as ov


def assembled(c, A, b, sizes, F, g):
    heads = np.cumsum(sizes) - sizes
    blocks = zip(heads, sizes, strict=True)
    return ov.SOCP(c, [(A[i + 1 : i + k], b[i + 1 : i + k], A[i], b[i]) for i, k in blocks], F, g)


def interior(rng, sizes):
    tails = [rng.normal(size=size - 1) for size in sizes]
    return np.concatenate([[np.linalg.norm(u) + rng.uniform(0.1, 2), *u] for u in tails])


def data(seed):
    rng = np.random.default_rng(seed)
    n, sizes = rng.integers(1, 10), rng.integers(1, 6, rng.integers(1, 7))
    A, F = rng.normal(size=(sizes.sum(), n)), rng.normal(size=(rng.integers(0, n), n))
    return rng, sizes, A, F, rng.normal(size=n), rng.normal(size=len(F))


def strictly_feasible(seed):
    """Primal and dual both have an interior."""
    rng, sizes, A, F, x, y = data(seed)
    return assembled(
        interior(rng, sizes) @ A - y @ F, A, interior(rng, sizes) - A @ x, sizes, F, F @ x
    )


def degenerate(seed, spread=0.0):
    """The problem and its least value. Solutions sit on edges and tips; an equality is repeated."""
    rng, sizes, A, F, x, y = data(seed)
    pairs = []
    for size in sizes:
        inside, u = interior(rng, [size]), rng.normal(size=size - 1)
        edge, mirror, zero = np.r_[np.linalg.norm(u), u], np.r_[np.linalg.norm(u), -u], 0 * inside
        pairs.append(
            [(inside, zero), (zero, inside), (edge, mirror), (edge, zero)][rng.integers(4)]
        )
    s, z = map(np.concatenate, zip(*pairs, strict=True))
    c, b, F = z @ A - y @ F, s - A @ x, np.vstack([F, 2 * F[:1]])
    columns, rows = (10 ** rng.uniform(-spread, spread, k) for k in (len(x), len(sizes)))
    rows = np.repeat(rows, sizes)
    return assembled(
        c * columns, rows[:, None] * A * columns, rows * b, sizes, F * columns, F @ x
    ), c @ x


def rescaled(problem, seed, spread):
    """The same problem, with its variables and its cones in other units."""
    rng = np.random.default_rng(seed + 999)
    columns, rows = (10 ** rng.uniform(-spread, spread, k) for k in (problem.n, len(problem.cones)))
    cones = [
        (A * columns * row, b * row, c * columns * row, d * row)
        for (A, b, c, d), row in zip(problem.cones, rows, strict=True)
    ]
    return ov.SOCP(problem.c * columns, cones, problem.A_eq * columns, problem.b_eq)


def infeasible(seed):
    rng, sizes, A, F, x, y = data(seed)
    z, b, g = interior(rng, sizes), rng.normal(size=len(A)), F @ x
    A -= np.outer(z, z @ A - y @ F) / (z @ z)
    A[abs(A) < 1e-14] = 0
    return assembled(x, A, b - z * (b @ z + g @ y + 1) / (z @ z), sizes, F, g)


def unbounded(seed):
    rng, sizes, A, F, x, _ = data(seed)
    ray, s = rng.normal(size=len(x)), interior(rng, sizes)
    A += np.outer(s - A @ ray, ray) / (ray @ ray)
    F -= np.outer(F @ ray, ray) / (ray @ ray)
    return assembled(-ray, A, s - A @ x, sizes, F, F @ x)
