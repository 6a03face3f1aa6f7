"""Runs on an LP or a QP side by side, and the panels that stand in where there is no plane."""

from collections.abc import Sequence

import numpy as np

from optviz.methods.interior.primal_dual.neighborhoods import N2, Neighborhood, Ninf, NminusInf
from optviz.scene import Cell, Limits, Mark, Panel, Scene
from optviz.text import subscripted
from optviz.trace import Trace
from optviz.views.charts import Series, history
from optviz.views.geometry import around
from optviz.views.interior.polygon_stage import PolygonStage, path_marks, stage_of
from optviz.views.parts import path_so_far
from optviz.views.race import race_frames, racer_names
from optviz.views.timeline import Timeline, title_of

_ROLES = [f"racer {i}" for i in (0, 1, 2, 5, 4, 3)]  # The last has the central path's color.


def chosen_neighborhoods(theta: float | None, gamma: float | None) -> list[Neighborhood]:
    """Widest first, so that the narrow ones are drawn on top."""
    wide: list[Neighborhood] = [] if gamma is None else [NminusInf(gamma)]
    return wide + ([] if theta is None else [Ninf(theta), N2(theta)])


def overview(
    traces: Sequence[Trace],
    *,
    theta: float | None = None,
    gamma: float | None = None,
    window: Limits | None = None,
) -> Scene:
    timeline = Timeline(max(len(trace.steps) for trace in traces))
    names, roles = racer_names(traces), [_ROLES[i % len(_ROLES)] for i in range(len(traces))]
    racers = list(zip(traces, roles, names, strict=True))
    stage, cell = stage_of(traces, window), (0.0, 0.0, 0.56, 1.0)
    if stage is None:
        main = projection(racers, timeline, cell)
    else:
        if isinstance(stage, PolygonStage):
            stage.neighborhoods = chosen_neighborhoods(theta, gamma)
        marks = path_marks(stage) if isinstance(stage, PolygonStage) else []
        for trace, role, name in racers:
            marks += stage.trail_and_head(trace, timeline, role, name)
        main = stage.panel(marks, cell, timeline)

    shared = (key for key in ("mu", "gap") if all(hasattr(t.steps[-1], key) for t in traces))
    field = next(shared, "fun")
    series = [
        Series(t[field] * (t.problem._sign if field == "fun" else 1), *look) for t, *look in racers
    ]
    title = {"mu": "µ", "gap": "Gap", "fun": "f"}[field]
    chart = history(title, series, timeline, (0.56, 0, 0.44, 1), log=field != "fun")
    frames = race_frames(traces, names, timeline)
    return Scene(title_of(traces), [main, chart], frames, timeline.note, pace=0.6, aspect=2.1)


def projection(racers: Sequence[tuple[Trace, str, str]], timeline: Timeline, cell: Cell) -> Panel:
    """The paths of the two variables that end up largest, for a problem with many."""
    first = racers[0][0]
    axes = np.sort(np.argsort(-abs(first.x), kind="stable")[:2])
    marks, everything = [], []
    for trace, role, name in racers:
        path, shown = np.array([step.x[axes] for step in trace.steps]), timeline.counts(trace)
        everything.append(path)
        marks += [
            *path_so_far(path, shown, role, name),
            Mark("points", role, [path], name, reveal=shown),
        ]
    points = np.vstack(everything)
    (left, right, _, _), (bottom, top, _, _) = (around(points[:, [j, j]]) for j in (0, 1))
    names = [subscripted(first.problem.names(len(first.x))[j]) for j in axes]
    title = f"Projection on 2 of {len(first.x):,} variables"
    return Panel(marks, (left, right, bottom, top), cell, title, names[0], names[1])
