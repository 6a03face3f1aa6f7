"""Three dimensions on a flat panel, seen from a direction that a handle turns."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from optviz import arguments
from optviz.arrays import Array
from optviz.scene import Cell, Limits, Mark, Panel
from optviz.views.geometry import UNIT_CIRCLE, joined

Turn = tuple[float, float]  # Azimuth and elevation, in degrees.

RIM = np.column_stack([UNIT_CIRCLE[::2], np.ones(len(UNIT_CIRCLE[::2]))])  # Of ‖u‖ ≤ t ≤ 1.


class Eye:
    """An orthographic projection with the third axis up, and `tall` times as long."""

    def __init__(self, turn: ArrayLike, tall: float = 1.0) -> None:
        self.turn = arguments.vector("turn", turn, 2).clip([-180, -90], [180, 90])
        azimuth, elevation = np.radians(self.turn)
        right = np.array([np.cos(azimuth), np.sin(azimuth), 0])
        away = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
        self.matrix = np.array(
            [right, np.sin(elevation) * away + [0, 0, tall * np.cos(elevation)]]
        ).T

    def __call__(self, points: ArrayLike) -> Array:
        return np.asarray(points) @ self.matrix

    def cone(self, apex: Array, rim: Array, layer: str) -> list[Mark]:
        """Its silhouette, its rim and a few of its rays."""
        from scipy.spatial import ConvexHull

        flat = self(np.vstack([apex, rim]))
        outline = flat[ConvexHull(flat, qhull_options="QJ").vertices]
        rays = joined([flat[1:], *(flat[[0, i]] for i in range(1, len(rim), 6))])
        return [Mark("region", "cone", [outline], layer), Mark("path", "cone faint", [rays], layer)]

    def mesh(self, grid: Array) -> Array:
        """The lines of a grid of points, both ways."""
        flat = self(grid)
        return joined([*flat, *flat.swapaxes(0, 1)])

    def dial(self, cell: Cell) -> Panel:
        cross = joined([np.array([[-180.0, 0], [180, 0]]), np.array([[0.0, -90], [0, 90]])])
        marks = [
            Mark("path", "guide", [cross]),
            Mark("handle", "start", [self.turn[None]], key=("option", "turn")),
        ]
        return Panel(marks, (-200, 200, -110, 110), cell, "Drag to turn", axes="none")


def solid(marks: Sequence[Mark], limits: Limits, cell: Cell, title: str) -> Panel:
    return Panel(marks, limits, cell, title, equal=True, axes="none")
