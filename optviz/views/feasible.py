"""A smooth problem's constraints on a map or a graph."""

import functools

import numpy as np

from optviz.arrays import Array
from optviz.problems.problem import Problem
from optviz.scene import Limits, Mark
from optviz.views.contours import level_curves, sublevel_sets
from optviz.views.geometry import joined
from optviz.views.landscape import affordable_size, embed, stretched


def margins(problem: Problem, points: Array) -> tuple[Array, Array]:
    """g and h at many points, rows along the last axis; the bounds are among the g."""
    values = [points, *(constraint.values(points) for constraint in problem.constraints)]
    limits = [(problem.lower, problem.upper), *((c.lower, c.upper) for c in problem.constraints)]
    g, h = [], []
    for value, sides in zip(values, limits, strict=True):
        lower, upper = (np.broadcast_to(side, value.shape[-1]) for side in sides)
        equal = lower == upper
        g += [(lower - value)[..., np.isfinite(lower) & ~equal]]
        g += [(value - upper)[..., np.isfinite(upper) & ~equal]]
        h += [(value - lower)[..., equal]]
    return np.concatenate(g, axis=-1), np.concatenate(h, axis=-1)


@functools.lru_cache(maxsize=16)
def constraints_on_map(
    problem: Problem, window: Limits, through: tuple[float, ...], axes: tuple[int, int]
) -> tuple[Mark, ...]:
    """A veil over what the inequalities forbid, its edge, and the curves h = 0."""
    batched = all(constraint.batch for constraint in problem.constraints) and len(through) < 30
    size = affordable_size(problem, np.array(through), 160 if batched else 50)
    xs, ys = stretched(*window[:2], size)[0], stretched(*window[2:], size)[0]
    # Lines of the grid on the bounds keep a box's corners square.
    sides = np.broadcast_to([problem.lower, problem.upper], (2, len(through)))[:, axes].T
    xs, ys = (
        np.union1d(s, b[(b > s[0]) & (b < s[-1])]) for s, b in zip((xs, ys), sides, strict=True)
    )
    grid = np.stack(np.meshgrid(xs, ys), axis=-1)
    g, h = margins(problem, embed(through, axes, grid))
    marks = []
    if g.size:
        worst = np.nan_to_num(g, nan=1.0).max(axis=-1)
        (outside,) = sublevel_sets(grid, -worst, [1e-12])
        marks.append(Mark("region", "infeasible", [outside], "infeasible", coarse=True))
    if h.size:
        curves = joined(level_curves(grid, row, 0.0) for row in np.moveaxis(h, -1, 0))
        marks.append(Mark("path", "constraint", [curves], "h(x) = 0", coarse=True))
    return tuple(marks)


def forbidden_intervals(problem: Problem, xs: Array) -> np.ndarray:
    """With one variable: for each of the points `xs`, whether an inequality is violated."""
    g, _ = margins(problem, xs[:, None])
    return np.asarray(~(g <= 0).all(axis=-1))
