"""A polygon to take apart, with its center, its central path and the neighborhoods' shadows."""

from collections.abc import Sequence

import numpy as np

from optviz.scene import Frame, Limits, Mark, Panel, Scene
from optviz.trace import Trace
from optviz.views.geometry import around, box, dots, numbered
from optviz.views.interior.barrier import caption, landscape
from optviz.views.interior.overview import chosen_neighborhoods
from optviz.views.interior.polygon_stage import PolygonStage, path_marks, stage_of
from optviz.views.timeline import Timeline, title_of


def polygon(
    traces: Sequence[Trace],
    *,
    theta: float | None = None,
    gamma: float | None = None,
    window: Limits | None = None,
) -> Scene:
    """`theta` and `gamma` add the shadows of N2(θ), N∞(θ) and N−∞(γ)."""
    (trace,) = traces
    stage = stage_of(traces, window)
    if not isinstance(stage, PolygonStage):
        return landscape(traces, window=window)
    stage.neighborhoods = chosen_neighborhoods(theta, gamma)
    stage.editable = stage.fixed_start = True
    stage.shaded = not stage.neighborhoods

    if trace.steps[0].kind != "central" or trace.status == "unbounded":
        panel = stage.panel(stage.grips(), (0, 0, 0.68, 1))
        frames = [Frame(_why_no_path(stage, trace), "")]
        return Scene(title_of(traces), [panel], frames, aspect=1.9)

    timeline = Timeline(len(trace.steps))
    now = stage.place(trace.path[timeline.ks])
    marks = [*path_marks(stage, trace), Mark("points", "iterate now", dots(now), "x(µ)")]
    panels = [stage.panel([*marks, *stage.grips()], (0, 0, 0.68, 1)), _slacks(stage, now)]
    frames = timeline.frames(trace, lambda k: caption(trace, k))
    return Scene(title_of(traces), panels, frames, timeline.note, pace=0.4, aspect=1.9)


def _slacks(stage: PolygonStage, points: np.ndarray) -> Panel:
    """Each inequality's distance from the point: the active ones vanish with µ."""
    polygon = stage.polygon
    rows = [row for row in range(len(polygon.h)) if polygon.inequality_of(row) is not None]
    rows = rows or list(range(len(polygon.h)))
    G, h = polygon.G[rows], polygon.h[rows]
    distances = (h - points @ G.T) / np.linalg.norm(G, axis=1)
    bars = [numbered(row) for row in distances]
    top = min(1.1 * np.nanmax(distances, initial=1e-9), stage.window[1] - stage.window[0])
    limits = (0.4, len(rows) + 0.6, 0.0, float(top))
    marks = [Mark("bars", "product", bars)]
    return Panel(marks, limits, (0.68, 0, 0.32, 1), "Distance to each side", "side", axes="whole")


def _why_no_path(stage: PolygonStage, trace: Trace) -> str:
    if trace.status == "unbounded":
        return (
            "f improves forever along a direction that no side blocks, so there is no central path."
        )
    rows = stage.polygon.conflict(around(box(*stage.window), margin=1e6))
    if trace.status != "infeasible" or not rows:
        return trace.message
    indices = [stage.polygon.inequality_of(row) for row in rows]
    names = [f"side {index + 1}" for index in indices if index is not None]
    names += ["the bounds"] * (None in indices)
    listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    return f"The feasible set is empty: no point satisfies {listed} at once."
