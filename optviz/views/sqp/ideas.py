"""Four ideas behind SQP, each on the unit circle h = x² + y² − 1 = 0."""

import numpy as np
from numpy.typing import ArrayLike

from optviz import arguments
from optviz.arrays import Array
from optviz.methods.sqp.model import NORMAL_SHARE, restoring_step
from optviz.scene import Cell, Frame, Limits, Mark, Panel, Scene
from optviz.text import point, short
from optviz.views.charts import padded_range
from optviz.views.contours import sublevel_sets
from optviz.views.geometry import (
    UNIT_CIRCLE,
    bearings,
    dots,
    frame_around,
    line,
    only,
    square,
)

_WINDOW = (-1.9, 3.3, -1.9, 1.9)
_LEFT, _RIGHT = (0.0, 0.0, 0.58, 1.0), (0.58, 0.0, 0.42, 1.0)
_RISES = np.array([5.0, 2.5, 1.2, 0.6, 0.3, 0.12, 0.04])  # Of the merit's level sets.
_CIRCLE = Mark("path", "constraint", [UNIT_CIRCLE], "h(x) = 0")


def kkt(target: ArrayLike = (2.0, 0.8)) -> Scene:
    """A walk around the circle, for f = ‖x − target‖²."""
    goal = arguments.vector("target", target, 2)
    angles = np.arctan2(goal[1], goal[0]) - np.radians(np.arange(-30.0, 330.0, 10.0))
    x = _on_circle(angles)
    f, descent = ((x - goal) ** 2).sum(axis=1), 2 * (goal - x)
    lam = (descent * x).sum(axis=1) / 2
    across, along = 2 * lam[:, None] * x, descent - 2 * lam[:, None] * x
    shrink = 0.3
    marks = [
        *_distance_map(goal),
        Mark("path", "guide", [line(p, 0.0, p, 1.6) for p in x], "tangent space"),
        *_named_arrow(x, shrink * across, "normal step", "λ∇h"),
        *_named_arrow(x, shrink * along, "step", "−∇ℓ"),
        *_named_arrow(x, shrink * descent, "gradient", "−∇f"),
        Mark("points", "iterate now", dots(x)),
        Mark("handle", "start", [goal[None]], "target", key=("option", "target")),
    ]
    walked = np.column_stack([np.arange(0.0, 360.0, 10.0), f])
    graph = [Mark("path", "function", [walked]), Mark("points", "iterate now", dots(walked))]
    limits = (-10.0, 360.0, *padded_range(f, log=False))
    panels = [
        _map(marks, "−∇f, split across and along the constraint"),
        Panel(graph, limits, _RIGHT, "f along the circle", "degrees walked"),
    ]
    frames = []
    for k, (multiplier, rest) in enumerate(zip(lam, np.hypot(*along.T), strict=True)):
        words = f"‖∇ℓ‖ = {short(rest)} is left along the circle, so f can still fall."
        if rest < 1e-9:
            words = "nothing is left: ∇f + λ∇h = 0. This is a KKT point."
        frames.append(Frame(f"With the best λ = {short(multiplier)}, {words}", f"{10 * k}°"))
    return Scene("The KKT conditions", panels, frames, pace=0.3)


def tangent(distance: float = 2.8, angle: float = 25.0) -> Scene:
    """f and ℓ on the tangent line at z, against f on the circle, for f = (x − distance)² + y²."""
    c = arguments.number("distance", distance, above=0)
    turn = np.radians(arguments.number("angle", angle, above=-90, below=90))
    goal, z, along = np.array([c, 0.0]), _on_circle(turn), _on_circle(turn - np.pi / 2)
    t = np.linspace(-0.6, 2.2, 113)
    straight, bent = z + t[:, None] * along, _on_circle(turn - t)
    lam = c * np.cos(turn) - 1

    def f(points: Array) -> Array:
        return ((points - goal) ** 2).sum(axis=-1)

    curves = [
        (f(bent), bent, turn, "function", "f on the circle"),
        (f(straight), straight, c * np.sin(turn), "racer 1", "f on the line"),
        (f(straight) + lam * t**2, straight, np.tan(turn), "racer 0", "ℓ on the line"),
    ]
    marks = [*_distance_map(goal), Mark("path", "guide", [line(z, 0.0, z, 4.0)], "tangent space")]
    graph = []
    for values, points, least, role, layer in curves:
        place = np.array([[np.interp(least, t, column) for column in points.T]])
        marks.append(Mark("points", f"{role} now", [place], layer))
        low = np.array([[least, np.interp(least, t, values)]])
        graph += [Mark("path", role, [np.column_stack([t, values])], layer)]
        graph += [Mark("points", f"{role} now", [low], layer)]
    marks += [Mark(kind, "start", [z[None]], texts=["z"]) for kind in ("points", "label")]
    lowest, start = min(values.min() for values, *_ in curves), float(f(z))
    depth = max(start - lowest, 0.05)
    limits = (-0.6, 2.2, lowest - 0.15 * depth, start + 0.8 * depth)
    panels = [
        _map(marks, "Where each is least"),
        Panel(graph, limits, _RIGHT, "Seen from z", "distance t from z"),
    ]
    to_circle, by_f, by_lagrangian = (short(float(curve[2]), 2) for curve in curves)
    caption = (
        f"The solution is {to_circle} along the circle. On the tangent line f is least at "
        f"t = {by_f}, and ℓ = f + λh, with λ = {short(lam)}, at t = {by_lagrangian}."
    )
    return Scene("Why the Lagrangian", panels, [Frame(caption, "")])


def linearization(x: ArrayLike = (0.22, 0.13), radius: float = 0.6) -> Scene:
    """The line h + ∇hᵀd = 0 against the bounds and the trust region."""
    low, high = np.array([-0.6, -0.5]), np.array([1.3, 1.2])
    here = arguments.vector("x", x, 2).clip(low, high)
    half = NORMAL_SHARE * arguments.number("radius", radius, above=0)
    h, A = here @ here - 1, 2 * here[None]
    room = (low - here, high - here)
    d = restoring_step(A, np.array([h]), room[0].clip(-half), room[1].clip(max=half))
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 121).T), axis=-1)
    (hopeless,) = sublevel_sets(grid, _best_linearized(grid, low, high), [0.0])
    outside = frame_around((-20, 20, -20, 20), (low[0], high[0], low[1], high[1]))
    marks = [
        Mark("region", "infeasible", [outside], "outside the bounds"),
        Mark("region", "ruled out", [hopeless], "points whose line misses the bounds"),
        _CIRCLE,
        Mark("region", "trust region", [square(here, radius)], "box Δ"),
        Mark("path", "trust region dashed", [square(here, half)], "box 0.8Δ"),
        Mark("path", "model line", [line(here, h, A[0], 20.0)], "linearization"),
        Mark("arrow", "normal step", [np.array([here, here + d])], "normal step"),
        Mark("handle", "start", [here[None]], "x", key=("option", "x")),
    ]
    left = abs(h + float(A[0] @ d))
    words = f"The normal step lowers |h + ∇hᵀd| from {short(abs(h))} to {short(left)}."
    if _best_linearized(here, low, high) < 0:
        words = f"The linearization misses the bounds: pure SQP has no step. {words}"
    elif left > 1e-9:
        words = f"The linearization meets the bounds, but not within 0.8Δ. {words}"
    else:
        words = "The linearization is within reach, and the normal step lands on it."
    panel = _map(marks, "", (0, 0, 1, 1), (-1.3, 2.6, -1.1, 1.5))
    return Scene("A linearization that misses", [panel], [Frame(words, "")])


def merit(lam: float = 0.0) -> Scene:
    """θℓ + (1 − θ)φ as θ falls, for f = (x − 2.5)² + y², whose multiplier is 1.5."""
    lam = arguments.number("lam", lam)
    thetas = 1 / (1 + np.concatenate([[0.0], np.geomspace(0.03, 30, 19)]))

    def value(points: Array, theta: float) -> Array:
        h = (points**2).sum(axis=-1) - 1
        f = ((points - [2.5, 0]) ** 2).sum(axis=-1)
        return theta * (f + lam * h) + (1 - theta) * h**2 / 2

    grid = np.stack(np.meshgrid(np.linspace(-3, 4.4, 112), np.linspace(-2.8, 2.8, 85)), axis=-1)
    axis = np.linspace([-1.9, 0.0], [3.3, 0.0], 5201)
    least, regions, sections = [], [], []
    for theta in thetas:
        section = value(axis, theta)
        least.append([axis[section.argmin(), 0], section.min()])
        regions.append(sublevel_sets(grid, value(grid, theta), section.min() + _RISES))
        sections.append(np.column_stack([axis[:, 0], section])[::25])
    lows, solution = np.array(least), np.array([[1.0, 0.0]])
    marks = [
        *(
            Mark("region", "merit", shapes, "merit function", glide=False, coarse=True)
            for shapes in zip(*regions, strict=True)
        ),
        _CIRCLE,
        Mark("points", "accepted", [solution], "solution"),
        Mark("points", "cauchy", dots(lows * [1, 0]), "least merit"),
    ]
    graph = [
        Mark("path", "guide", [np.array([[1.0, -9.0], [1.0, 9.0]])]),
        Mark("path", "function", sections),
        Mark("points", "cauchy", dots(lows), "least merit"),
    ]
    panels = [
        _map(marks, "θℓ + (1 − θ)φ"),
        Panel(graph, (-1.9, 3.3, min(lows[:, 1].min(), 0) - 0.3, 6), _RIGHT, "Along y = 0", "x"),
    ]
    frames = [
        Frame(
            f"With λ = {short(lam)} and θ = {short(theta, 2)} the merit function is least at "
            f"{point([x, 0])}, which is {short(round(abs(x - 1), 3))} from the solution.",
            f"θ = {short(theta, 2)}",
        )
        for theta, x in zip(thetas, lows[:, 0], strict=True)
    ]
    return Scene("The merit landscape", panels, frames, pace=0.4)


def _on_circle(angles: ArrayLike) -> Array:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _best_linearized(x: Array, low: Array, high: Array) -> Array:
    """The most that h + ∇hᵀd can be within the bounds. If that is negative, it is never zero."""
    gains = np.maximum(2 * x * (low - x), 2 * x * (high - x))
    return (x**2 + gains).sum(axis=-1) - 1


def _distance_map(goal: Array) -> list[Mark]:
    rings = (goal + radius * UNIT_CIRCLE for radius in np.arange(5.5, 0, -0.5))
    return [*(Mark("region", "landscape", [ring], "level sets of f") for ring in rings), _CIRCLE]


def _named_arrow(tails: Array, vectors: Array, role: str, name: str) -> list[Mark]:
    shown = np.hypot(*vectors.T) > 1e-6
    return [
        Mark("arrow", role, only(np.stack([tails, tails + vectors], axis=1), shown), name),
        Mark(
            "label",
            role,
            dots(tails + vectors, shown),
            name,
            texts=[name],
            angles=bearings(vectors),
        ),
    ]


def _map(marks: list[Mark], title: str, cell: Cell = _LEFT, window: Limits = _WINDOW) -> Panel:
    return Panel(marks, window, cell, title, "x", "y", equal=True)
