"""What dragging a handle changes. A handle's key is the name of an edit, then its arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optviz.export import Picture
from optviz.widgets import polygon
from optviz.widgets.polygon import Point
from optviz.widgets.recipe import Settings


def move_start(picture: Picture, settings: Settings, point: Point, *axes: int) -> Settings:
    x0 = picture.traces[0].steps[0].x.copy()
    x0[list(axes)] = point[: len(axes)]
    return {"x0": x0}


def move_option(
    picture: Picture, settings: Settings, point: Point, name: str, *row: int
) -> Settings:
    """The option `name` is a point, or with `row` a list of points. A number takes x alone."""
    value = np.array(settings[name], dtype=float)
    if value.ndim == 0:
        return {name: point[0]}
    value[row] = point
    return {name: value}


EDITS: dict[Any, Callable[..., Settings]] = {
    "start": move_start,
    "option": move_option,
    "start in the plane": polygon.start_in_the_plane,
    "slide": polygon.slide,
    "turn": polygon.turn,
    "aim": polygon.aim,
}
