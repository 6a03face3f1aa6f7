"""The main panel: a graph for one variable, a map for two, a labeled slice for more."""

import functools
from collections.abc import Sequence

import numpy as np

from optviz import arguments
from optviz.arrays import Array
from optviz.problems.convert import smooth
from optviz.problems.problem import Problem
from optviz.scene import Cell, Limits, Mark, Panel
from optviz.text import subscripted
from optviz.trace import Trace
from optviz.views.feasible import constraints_on_map, forbidden_intervals
from optviz.views.geometry import around, box, dots, squares
from optviz.views.landscape import basin, landscape, stretched
from optviz.views.parts import path_so_far
from optviz.views.timeline import Timeline


class Stage:
    """Places points of the problem's space in the main panel."""

    title = "The landscape"
    shaded = True  # Whether a map shows f's level sets.

    def __init__(
        self, traces: Sequence[Trace], window: Limits | None, axes: Sequence[int] = (0, 1)
    ) -> None:
        self.traces = traces
        # In a race, constraints are drawn if any of the runs has them.
        self.problem = max((smooth(t.problem) for t in traces), key=lambda p: p.constrained)
        self.best = min(traces, key=lambda trace: (not trace.success, trace.fun))
        self.n = len(self.best.x)
        self.axes = (0,) if self.n == 1 else _checked_axes(axes, self.n)
        self.window = self._framing() if window is None else arguments.rectangle("window", window)

    def place(self, points: Array) -> Array:
        if self.n > 1:
            return points[..., self.axes]
        return np.stack([points[..., 0], self.problem.values(points)], axis=-1)

    def place_trials(self, points: Array) -> Array:
        """Like `place`, but a graph shows a point where f is undefined at its top edge."""
        placed = self.place(points)
        if self.n == 1:
            bottom, top = self.window[2:]
            placed[~np.isfinite(placed[..., 1]), 1] = top - 0.04 * (top - bottom)
        return placed

    def parabolas(self, x: Array, g: Array, H: Array) -> list[Array]:
        """On a graph, the quadratic model at each of the points `x`."""
        left, right = self.window[:2]
        across = np.linspace(1.2 * left - 0.2 * right, 1.2 * right - 0.2 * left, 97)
        d = across - x
        heights = self.problem.values(x)[:, None] + d * (g + d * H[:, 0] / 2)
        return [np.column_stack([across, row]) for row in heights]

    def bands(self, centers: Array, halves: Array) -> list[Array]:
        """On a graph, intervals of x as vertical bands."""
        return [_band(c - h, c + h, self.window) for c, h in zip(centers, halves, strict=True)]

    def trail(self, trace: Trace, timeline: Timeline, role: str, layer: str) -> list[Mark]:
        """The path so far, and a faint one of the whole run."""
        path, shown = self.place(trace.path), timeline.counts(trace)
        return [
            *path_so_far(path, shown, role, layer),
            Mark("points", role, [path], layer, reveal=shown, texts=["f"], values=trace["fun"]),
        ]

    def trail_and_head(self, trace: Trace, timeline: Timeline, role: str, layer: str) -> list[Mark]:
        """The trail, with a larger dot where the run stands."""
        now = self.place(trace.path[np.array(timeline.counts(trace)) - 1])
        head = Mark("points", f"{role} now", dots(now), layer)
        return [*self.trail(trace, timeline, role, layer), head]

    def panel(self, marks: Sequence[Mark], cell: Cell, timeline: Timeline | None = None) -> Panel:
        """With a `timeline`, the panel gets a camera that closes in on the rest of the run."""
        names = [subscripted(self.problem.names(len(self.best.x))[j]) for j in self.axes]
        start = self.place(self.traces[0].steps[0].x[None])
        handle = Mark("handle", "start", [start], "start", key=self._start_key())
        title = self.title
        if self.n > 2:
            title = f"Slice at the last x: 2 of {self.n} variables"
        return Panel(
            [*self._backdrop(), *marks, *[handle] * bool(handle.key)],
            self.window,
            cell,
            title="The graph of f" if self.n == 1 else title,
            xlabel=names[0],
            ylabel="f" if self.n == 1 else names[1],
            equal=self.n > 1,
            camera=None if timeline is None or self.n == 1 else self._camera(timeline),
        )

    def _start_key(self) -> tuple[str | int, ...]:
        """Empty if the start is not for dragging."""
        return ("start", *self.axes)

    def _backdrop(self) -> tuple[Mark, ...]:
        if self.n == 1:
            return _graph(self.problem, self.window)
        span = self.window[1] - self.window[0]
        axes = (self.axes[0], self.axes[1])
        # Rounded, so that runs that end at the same minimizer share a cached backdrop.
        end = tuple(np.round(self.best.x, 7 - int(np.log10(span))).tolist())
        through = end if self.n > 2 else (0.0, 0.0)
        if not self.shaded:
            return constraints_on_map(self.problem, self.window, through, axes)
        marks, lowest = landscape(self.problem, self.window, through, axes)
        if self.problem.constrained:
            return marks + constraints_on_map(self.problem, self.window, through, axes)
        return marks + basin(self.problem, span, end, axes, lowest) if self.best.success else marks

    def _camera(self, timeline: Timeline) -> Array:
        lows, highs = [], []
        for trace in self.traces:
            backward = self.place(trace.path)[::-1]
            since = (np.array(timeline.counts(trace)) - 2).clip(0)
            lows.append(np.minimum.accumulate(backward)[::-1][since])
            highs.append(np.maximum.accumulate(backward)[::-1][since])
        low, high = np.min(lows, axis=0), np.max(highs, axis=0)
        least = 1e-6 * (self.window[1] - self.window[0])
        return squares((low + high) / 2, np.maximum(0.7 * (high - low).max(axis=1), least))

    def _framing(self) -> Limits:
        """The problem's own window if it holds the starts and the answers; else a wider one."""
        own = self.problem.window
        ends = [trace.steps[0].x for trace in self.traces]
        ends += [trace.x for trace in self.traces if trace.success]
        if own is not None and self.axes in ((0,), (0, 1)):
            placed = self.place(np.array(ends))
            if ((placed >= own[::2]) & (placed <= own[1::2])).all():
                return own
            return self._fit(np.vstack([placed, box(*own)]), margin=0.05)
        near = np.vstack([*ends, *(_before_divergence(trace) for trace in self.traces)])
        return self._fit(self.place(near), margin=0.2)

    def _fit(self, points: Array, margin: float) -> Limits:
        if self.n > 1:
            return around(points, margin)
        left, right, _, _ = around(points * [1, 0], 2 * margin)
        curve = self.problem.values(np.linspace(left, right, 101)[:, None])
        heights = np.concatenate([points[:, 1], curve])
        heights = heights[np.isfinite(heights)]
        # A pole must not flatten the rest of the graph.
        low, high = np.quantile(heights, [0.03, 0.9])
        low, high = min(low, np.nanmin(points[:, 1])), max(high, np.nanmax(points[:, 1]))
        room = max(high - low, 1e-9 * abs(high)) or 1.0
        return left, right, float(low - 0.25 * room), float(high + 0.15 * room)


def _checked_axes(axes: Sequence[int], n: int) -> tuple[int, ...]:
    pair = arguments.vector("axes", axes, 2).tolist()
    if pair[0] == pair[1] or not set(pair) <= set(range(n)):
        raise ValueError(f"axes must be two different indices from 0 to {n - 1}, not {axes}")
    return tuple(map(int, pair))


def _before_divergence(trace: Trace) -> Array:
    """The iterates worth framing: a few far ones would shrink the others to a dot."""
    path = trace.path
    distance = np.abs(path - path[0]).max(axis=1)
    if trace.status in ("failed", "unbounded"):
        scale = max(distance[:3].min(initial=1e3, where=distance[:3] > 0), abs(path[0]).max())
        return path[distance <= 12 * scale]
    return path[distance <= 4 * max(distance[-1], np.median(distance))]


def _band(left: float, right: float, window: Limits) -> Array:
    height = 50 * (window[3] - window[2])
    return box(left, right, window[2] - height, window[3] + height)


@functools.lru_cache(maxsize=16)
def _graph(problem: Problem, window: Limits) -> tuple[Mark, ...]:
    xs, _ = stretched(window[0], window[1], 400)
    bounds = np.concatenate([problem.lower, problem.upper])
    xs = np.union1d(xs, bounds[np.isfinite(bounds)])
    values = problem.values(xs[:, None])
    marks = [Mark("path", "function", [np.column_stack([xs, values])], "f")]
    forbidden = forbidden_intervals(problem, xs)
    veils = [(np.isnan(values) & ~forbidden, "undefined", "f undefined")]
    for where, role, layer in [*veils, (forbidden, "infeasible", "infeasible")]:
        edges = np.flatnonzero(np.diff(where, prepend=False, append=False)).reshape(-1, 2)
        for first, after in edges:
            band = _band(xs[max(first - 1, 0)], xs[min(after, len(xs) - 1)], window)
            marks.append(Mark("region", role, [band], layer))
    return tuple(marks)
