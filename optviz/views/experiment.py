"""The results of a lesson's experiment as a chart of one frame."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from optviz import arguments
from optviz.arrays import Array
from optviz.scene import Frame, Mark, Panel, Scene
from optviz.views.charts import padded_range
from optviz.views.race import RACERS


def experiment(
    x: Any,
    series: Mapping[str, Any],
    references: Mapping[str, Any],
    *,
    title: str,
    caption: str,
    xlabel: str,
    ylabel: str,
    xlog: bool,
    ylog: bool,
) -> Scene:
    xs = arguments.vector("x", x)
    if not isinstance(series, Mapping) or not series:
        raise TypeError("series must be a dict from a label to its values, with at least one entry")

    def line(label: str, values: Any) -> Array:
        ys = arguments.real_array(f"the series {label!r}", values)
        if ys.shape != xs.shape:
            raise ValueError(f"the series {label!r} must have length {len(xs)}, as x has")
        points = np.column_stack([xs, ys])
        points[(points[:, [xlog, ylog]] <= 0).any(axis=1)] = np.nan
        return points

    marks = []
    for i, (label, values) in enumerate(series.items()):
        shape, role = [line(label, values)], f"racer {i % RACERS}"
        marks.append(Mark("path", role, shape, str(label)))
        if len(xs) <= 40:
            marks.append(Mark("points", f"{role} small", shape, str(label)))
    for i, (label, values) in enumerate(references.items()):
        marks.append(Mark("path", f"racer {i % RACERS} dashed", [line(label, values)], str(label)))

    ys = np.concatenate([mark.shapes[0][:, 1] for mark in marks])
    limits = (*padded_range(xs, xlog), *padded_range(ys, ylog))
    panel = Panel(marks, limits, (0.01, 0, 0.98, 1), "", xlabel, ylabel, xlog, ylog)
    return Scene(title, [panel], [Frame(caption, "")], aspect=2.7)
