"""The main panel of an LP or a QP in a plane: its sides, its objective and its central path."""

import functools
from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from optviz import arguments
from optviz.arrays import Array, norm
from optviz.methods.interior.primal.analytic_center import analytic_center
from optviz.methods.interior.primal.central_path import central_path
from optviz.methods.interior.primal_dual.neighborhoods import Neighborhood
from optviz.problems.base import BaseProblem
from optviz.problems.convert import smooth
from optviz.scene import NOTHING, Limits, Mark
from optviz.text import subscripted
from optviz.trace import Trace
from optviz.views.contours import quadratic_contours, quadratic_values
from optviz.views.geometry import around, bearings, box, clipped
from optviz.views.interior.polygon import Polygon, polygon_of
from optviz.views.interior.shadows import shadows
from optviz.views.stage import Stage


class PolygonStage(Stage):
    title = "The feasible set"

    def __init__(self, traces: Sequence[Trace], polygon: Polygon, window: Limits | None) -> None:
        self.polygon, self.traces, self.n, self.axes = polygon, traces, 2, polygon.axes
        self.problem, self.best = smooth(traces[0].problem), traces[0]
        self.window = self._framing() if window is None else arguments.rectangle("window", window)
        self.neighborhoods: Sequence[Neighborhood] = ()
        self.editable = False
        self.fixed_start = False

    @property
    def far(self) -> Limits:
        """Where an unbounded set is cut off."""
        return around(box(*self.window), margin=1.0)

    def _framing(self) -> Limits:
        if self.problem.window is not None:
            return self.problem.window
        points = [self.polygon.corners(), *(self.place(t.path[:1]) for t in self.traces)]
        points += [self.place(trace.x[None]) for trace in self.traces if trace.success]
        snug = around(np.vstack(points), margin=0.08, least=2.0)
        roomy = around(np.vstack(points), margin=0.5, least=2.0)
        unbounded = np.isin(self.polygon.outline(roomy), roomy).any()
        return roomy if unbounded else snug

    def _start_key(self) -> tuple[str | int, ...]:
        if self.fixed_start:
            return ()
        return ("start", *self.axes) if len(self.best.x) == 2 else ("start in the plane",)

    def _backdrop(self) -> tuple[Mark, ...]:
        problem = self.traces[0].problem
        level_sets = _level_sets(problem, self.window) if self.shaded else ()
        cast = _shadows(problem, self.far, tuple(self.neighborhoods)) if self.neighborhoods else ()
        return (*level_sets, *cast, *_sides(problem, self.window, self.far, self.editable))

    def grips(self) -> list[Mark]:
        """Handles that slide and turn each inequality, and one that turns an LP's objective."""
        polygon, marks = self.polygon, []
        if len(self.best.x) != 2:
            return []
        size = max(self.window[1] - self.window[0], self.window[3] - self.window[2])
        for row, (middle, normal) in enumerate(_middles(polygon, self.window)):
            if (index := polygon.inequality_of(row)) is not None:
                tip = middle + 0.07 * size * normal
                marks += [
                    Mark("path", "grip", [np.array([middle, tip])]),
                    Mark("handle", "grip", [middle[None]], "slide", key=("slide", index)),
                    Mark("handle", "turn", [tip[None]], "turn", key=("turn", index, "at", *middle)),
                ]
        if not polygon.H.any():
            left, right, bottom, top = self.window
            root = np.array([0.14 * left + 0.86 * right, 0.14 * bottom + 0.86 * top])
            tip = root - 0.11 * size * polygon.c / (norm(polygon.c) or 1.0)
            marks += [
                Mark("arrow", "objective", [np.array([root, tip])], "better f"),
                Mark("handle", "objective", [tip[None]], "better f", key=("aim", "at", *root)),
            ]
        return marks


def stage_of(traces: Sequence[Trace], window: Limits | None) -> Stage | None:
    """A polygon if the problem has one, a graph or a map if it has few variables, else None."""
    polygon = polygon_of(traces[0].problem)
    if polygon is not None:
        return PolygonStage(traces, polygon, window)
    return Stage(traces, window) if len(traces[0].x) <= 2 else None


def path_marks(stage: Stage, path: Trace | None = None) -> list[Mark]:
    """The central path through the points of a `central_path` run, and where it comes from."""
    path = path or _central_path(stage.traces[0].problem)
    if stage.n == 1 or path.nit < 2 or not (np.diff(path["mu"]) < 0).all():
        return []
    points, times = stage.place(path.path), -np.log(path["mu"])
    curve = CubicSpline(times, points)(np.linspace(times[0], times[-1], 6 * len(times)))
    found = _analytic_center(path)
    center = stage.place(found.x[None]) if found.success else NOTHING
    if found.success and norm(center[0] - curve[0]) < 0.05 * (stage.window[1] - stage.window[0]):
        curve = np.vstack([center, curve])  # This close to the center, the path is straight.
    return [
        Mark("path", "central path", [curve], "central path"),
        Mark("points", "center", [center], "analytic center"),
    ]


@functools.lru_cache(maxsize=8)
def _central_path(problem: BaseProblem) -> Trace:
    return central_path(problem, tol=1e-9)


@functools.lru_cache(maxsize=8)
def _analytic_center(path: Trace) -> Trace:
    return analytic_center(path.problem, path.steps[0].x, tol=1e-4)


@functools.lru_cache(maxsize=8)
def _shadows(problem: BaseProblem, far: Limits, chosen: tuple[Neighborhood, ...]) -> list[Mark]:
    polygon = polygon_of(problem)
    assert polygon is not None
    pairs = zip(chosen, shadows(polygon, far, chosen), strict=True)
    return [Mark("region", type(one).__name__, [shape], repr(one)) for one, shape in pairs]


def _level_sets(problem: BaseProblem, window: Limits) -> tuple[Mark, ...]:
    polygon = polygon_of(problem)
    assert polygon is not None
    middle = box(*window)[:4].mean(axis=0)
    g, reach = polygon.c + polygon.H @ middle, 1.5 * max(np.ptp(box(*window), axis=0))
    samples = (np.mgrid[-1:1:15j, -1:1:15j].reshape(2, -1).T) * np.ptp(box(*window), axis=0) / 2
    values = quadratic_values(g, polygon.H, samples)
    if not np.ptp(values):
        return ()
    spacing = np.linspace(0.06, 0.94, 10) ** (2 if polygon.H.any() else 1)
    levels = values.min() + np.ptp(values) * spacing
    (curves,) = quadratic_contours(g[None], polygon.H[None], levels[None], np.array([reach]), 101)
    return (Mark("path", "contour", [middle + curves], "level sets of f", coarse=True),)


def _middles(polygon: Polygon, window: Limits) -> list[tuple[Array, Array]]:
    """Per side, its visible middle (if it is redundant, its nearest point) and outward normal."""
    outline = polygon.outline(window)
    inside = outline.mean(axis=0) if len(outline) else box(*window)[:4].mean(axis=0)
    result = []
    for a, limit in zip(polygon.G, polygon.h, strict=True):
        length = norm(a) or 1.0
        touching = outline[
            abs(outline @ a - limit) <= 1e-9 * (abs(outline) @ abs(a) + abs(limit) + length)
        ]
        foot = inside + (limit - a @ inside) * a / length**2
        result.append((touching.mean(axis=0) if len(touching) else foot, a / length))
    return result


def _sides(problem: BaseProblem, window: Limits, far: Limits, editable: bool) -> list[Mark]:
    polygon = polygon_of(problem)
    assert polygon is not None
    marks = [
        Mark("region", "forbidden", [clipped(box(*far)[:-1], -a[None], -limit[None])])
        for a, limit in zip(polygon.G, polygon.h, strict=True)
    ]
    marks.append(Mark("region", "feasible", [polygon.outline(far)]))
    for row, (middle, normal) in enumerate(
        _middles(polygon, window) if len(polygon.h) <= 12 else []
    ):
        name, side = subscripted(f"x{row + 1}") + " = 0", normal
        side = -side if abs(normal[0]) > 0.95 else side  # Beside an upright side is no room.
        if editable:
            index = polygon.inequality_of(row)
            name, side = "" if index is None else str(index + 1), -normal
            middle = middle - 0.012 * (window[1] - window[0]) * normal  # Clear of the handle.
        marks.append(
            Mark("label", "edge name", [middle[None]], texts=[name], angles=bearings(side[None]))
        )
    return marks
