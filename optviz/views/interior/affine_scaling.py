"""Dikin's ellipsoids, one per step."""

from collections.abc import Sequence

import numpy as np

from optviz.arrays import Array
from optviz.scene import Limits, Mark, Scene
from optviz.text import short
from optviz.trace import Trace
from optviz.views.charts import Series, history
from optviz.views.geometry import UNIT_CIRCLE, only
from optviz.views.interior import barrier
from optviz.views.interior.overview import overview
from optviz.views.interior.polygon import Polygon
from optviz.views.interior.polygon_stage import PolygonStage, path_marks, stage_of
from optviz.views.timeline import Timeline, title_of


def dikin_map(polygon: Polygon, z: Array, power: float = 1.0) -> Array:
    """The symmetric matrix that takes the unit disc to Dikin's ellipse at z, to some power."""
    walls = polygon.G / abs(polygon.h - polygon.G @ z).clip(1e-300)[:, None]
    _, sizes, axes = np.linalg.svd(np.vstack([walls, 1e-9 * np.eye(2)]), full_matrices=False)
    return axes.T / sizes**power @ axes


def ellipsoids(traces: Sequence[Trace], *, window: Limits | None = None) -> Scene:
    (trace,) = traces
    stage = stage_of(traces, window)
    if not isinstance(stage, PolygonStage) or trace.steps[-1].kind != "affine":
        return overview(traces, window=window)
    timeline = Timeline(len(trace.steps))
    placed = stage.place(trace.path)
    origins = [k - (trace.steps[k].kind == "affine") for k in timeline.ks]
    ellipses = [placed[j] + UNIT_CIRCLE @ dikin_map(stage.polygon, placed[j]) for j in origins]
    inside = [trace.steps[j].slack > 0 for j in origins]
    marks = [
        Mark("region", "trust region", only(ellipses, inside), "Dikin's ellipsoid", coarse=True),
        *path_marks(stage),
        *stage.trail_and_head(trace, timeline, "iterate", "iterates"),
    ]
    panels = [
        stage.panel(marks, (0, 0, 0.66, 1), timeline),
        history("Gap", [Series(trace["gap"])], timeline, (0.66, 0, 0.34, 1)),
    ]
    frames = timeline.frames(trace, lambda k: _caption(trace, k))
    return Scene(title_of(traces), panels, frames, timeline.note, aspect=2.1)


def _caption(trace: Trace, k: int) -> str:
    step = trace.steps[k]
    if step.kind != "affine":
        return barrier.caption(trace, k)
    limit = "the edge of the ellipsoid" if step.length == 1 else "the boundary"
    return (
        f"Toward the ellipsoid's best point, at most {trace.options['fraction']:.0%} of the way to "
        f"{limit}: f = {short(trace.problem._sign * step.fun, 5)}, least slack {short(step.slack)}."
    )
