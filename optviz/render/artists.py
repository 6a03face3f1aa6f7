"""Each kind of mark as matplotlib artists."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from optviz.arrays import Array
from optviz.render import palette
from optviz.render.palette import Style
from optviz.scene import Mark

POINTS = 0.72  # Per pixel.
BAR_WIDTH = 0.7

# The symbol, and the factor that makes it look as large as a circle.
_MARKERS = {
    "circle": ("o", 1.0),
    "ring": ("o", 1.0),
    "square": ("s", 0.9),
    "diamond": ("D", 0.95),
    "triangle": ("^", 1.2),
    "cross": ("x", 0.9),
}


def color(name: str) -> str:
    return palette.COLORS[name][0]


def draw(axes: Axes, mark: Mark, frame: int, order: float) -> None:
    shape = mark.shape_at(frame)
    if not np.isfinite(shape).all(axis=1).any():
        return
    style = palette.style(mark.role)
    x, y = shape.T
    match mark.kind:
        case "path":
            axes.add_line(Line2D(x, y, zorder=order, **_line(style)))
        case "points" | "handle":
            axes.add_line(Line2D(x, y, zorder=order, **_markers(style)))
        case "region":
            axes.add_artist(PathPatch(_rings(shape), zorder=order, **_area(style)))
        case "bars":
            axes.bar(x, y - mark.base, BAR_WIDTH, mark.base, zorder=order, **_area(style))
        case "arrow":
            _arrow(axes, shape, style, order)
        case "label":
            _label(axes, shape[0], mark.text_at(frame), mark.angle_at(frame), style)


def sample(mark: Mark) -> Artist:
    """What stands for the mark in a legend."""
    style = palette.style(mark.role)
    if mark.kind in ("region", "bars"):
        return Patch(**_area(style))
    dotted = mark.kind in ("points", "handle")
    return Line2D([], [], **(_markers(style) if dotted else _line(style)))


def _dashes(style: Style) -> Any:
    return (0, [length / style.width for length in style.dash]) if style.dash else "-"


def _line(style: Style) -> dict[str, Any]:
    return {
        "color": to_rgba(color(style.color), style.opacity),
        "linewidth": style.width * POINTS,
        "linestyle": _dashes(style),
    }


def _area(style: Style) -> dict[str, Any]:
    line = _line(style)
    return {"edgecolor": line.pop("color"), "facecolor": (color(style.color), style.fill), **line}


def _markers(style: Style) -> dict[str, Any]:
    symbol, factor = _MARKERS[style.marker]
    ink = to_rgba(color(style.color), style.opacity)
    stroked = style.marker in ("cross", "ring")
    return {
        "linestyle": "none",
        "marker": symbol,
        "markersize": 2 * style.size * factor * POINTS,
        "markerfacecolor": "none" if stroked else ink,
        "markeredgecolor": ink if stroked else color("paper"),
        "markeredgewidth": (style.width if stroked else 1.0 * (style.size > 4)) * POINTS,
    }


def _rings(shape: Array) -> Path:
    """matplotlib fills by winding, so a hole must run against its outline, as contourpy's do."""
    drawn = np.isfinite(shape).all(axis=1)
    pieces = np.split(shape, np.flatnonzero(~drawn))
    rings = [piece[np.isfinite(piece).all(axis=1)] for piece in pieces]
    closed = [Path(np.vstack([ring, ring[:1]]), closed=True) for ring in rings if len(ring)]
    return Path.make_compound_path(*closed)


def _arrow(axes: Axes, shape: Array, style: Style, order: float) -> None:
    axes.add_line(Line2D(*shape.T, zorder=order, solid_capstyle="butt", **_line(style)))
    if len(shape) < 2:
        return
    tail, tip = axes.transData.transform(shape[-2:])
    length, size = math.dist(tail, tip), 3.2 * style.width + 4
    if length > size and math.isfinite(length):
        along = (tip - tail) / length
        across = 0.42 * along[::-1] * [1, -1]
        head = Path([[0, 0], across - along, -across - along, [0, 0]], closed=True)
        look = {**_markers(style), "marker": head, "markersize": 2 * size * POINTS}
        axes.add_line(Line2D(*shape[-1:].T, zorder=order, **look))


def _label(axes: Axes, point: Array, words: str, angle: float, style: Style) -> None:
    east, north = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    # As in the player, a label slides sideways to stay in its panel.
    x, half = axes.transData.transform(point)[0], 4.2 * len(words)
    middle = x + 11 * east + (math.copysign(half, east) if abs(east) > 0.4 else 0)
    middle = max(axes.bbox.x0 + half, min(axes.bbox.x1 - half, middle))
    axes.annotate(
        words,
        (point[0], point[1]),
        ((middle - x) * POINTS, 11 * POINTS * north),
        textcoords="offset points",
        ha="center",
        va="bottom" if north > 0.4 else "top" if north < -0.4 else "center",
        color=color(style.color),
        fontsize=13 * POINTS,
        weight="bold",
        parse_math=False,
        path_effects=[withStroke(linewidth=2.5, foreground=color("paper"))],
    )
