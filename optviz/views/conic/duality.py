"""Illustrations: a slice of the cone, the Lagrangian's saddle, and a duality gap.

The last two are about one problem: minimize f(x) = (x − 2)²/2 + a bump at 1, subject to x ≤ 1.
"""

import numpy as np

from optviz import arguments
from optviz.arrays import Array
from optviz.scene import Frame, Mark, Panel, Scene
from optviz.text import short
from optviz.views.conic.space import RIM, Eye, Turn, solid
from optviz.views.geometry import around, box, dots, joined

_X = np.linspace(-1, 3, 801)
_MULTIPLIERS = np.linspace(0, 2.5, 26)


def cone_slice(tilt: float = 0.5, turn: Turn = (-55, 18)) -> Scene:
    """The set ‖x‖ ≤ 1 + tilt · x₁, where the plane (x, 1 + tilt · x₁) meets the cone."""
    tilt, eye, top = arguments.number("tilt", tilt, at_least=0), Eye(turn, 1.4), 3.0
    angles = np.linspace(0, 2 * np.pi, 361)
    radii = 1 / (1 - tilt * np.cos(angles)).clip(0.02)
    edge = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    reach = min(top, (top - 1) / max(tilt, 1e-9))

    def lifted(x: Array) -> Array:
        return eye(np.column_stack([x, 1 + tilt * x[:, 0]]))

    shown = edge[edge[:, 0] <= reach]
    marks = [
        *eye.cone(np.zeros(3), top * RIM, "‖u‖ ≤ t"),
        Mark(
            "region",
            "nominal",
            [lifted(box(-1.0, min(reach, 2.5), -2.2, 2.2))],
            "(Ax + b, cᵀx + d)",
        ),
        Mark("region", "acceptable", [lifted(shown)], "feasible"),
    ]
    flat = [Mark("region", "acceptable", [edge], "feasible")]
    limits = around(eye(np.vstack([[0, 0, -0.5], top * RIM])), 0.03)
    panels = [
        solid(marks, limits, (0, 0, 0.46, 1), "A plane through the cone"),
        Panel(
            flat,
            (-2, 5, -3.5, 3.5),
            (0.46, 0, 0.36, 1),
            "The same set in x",
            "x₁",
            "x₂",
            equal=True,
        ),
        eye.dial((0.82, 0.3, 0.18, 0.4)),
    ]
    shape = "a parabola" if abs(tilt - 1) < 1e-9 else "an ellipse" if tilt < 1 else "a hyperbola"
    caption = f"‖x‖ ≤ 1 + {short(tilt)} x₁ is bounded by {shape}."
    return Scene("A cone constraint", panels, [Frame(caption, "")])


class _Dual:
    """The dual function at each of the frames' multipliers, and both optimal values."""

    def __init__(self, bump: float) -> None:
        self.bump = arguments.number("bump", bump, at_least=0)
        self.f = self.lagrangian(_X, 0.0)
        self.best = int(np.where(_X <= 1, self.f, np.inf).argmin())
        self.primal = float(self.f[self.best])
        values = self.lagrangian(_X, _MULTIPLIERS[:, None])
        self.x, self.theta = _X[values.argmin(axis=1)], values.min(axis=1)
        self.fine = np.linspace(0, _MULTIPLIERS[-1], 501)
        self.curve = self.lagrangian(_X, self.fine[:, None]).min(axis=1)
        self.gap = round(self.primal - float(self.curve.max()), 6)

    def lagrangian(self, x: Array, multiplier: Array | float) -> Array:
        return (x - 2) ** 2 / 2 + self.bump * np.exp(-3 * (x - 1) ** 2) + multiplier * (x - 1)

    def panel(self, cell: tuple[float, float, float, float]) -> Panel:
        peak, last = self.fine[self.curve.argmax()], _MULTIPLIERS[-1]
        between = np.array([[peak, self.curve.max()], [peak, self.primal]])
        marks = [
            Mark("path", "dual", [np.column_stack([self.fine, self.curve])], "θ(λ)"),
            Mark("path", "iterate dashed", [np.outer([0, last], [1, 0]) + [0, self.primal]], "f*"),
            Mark("points", "dual now", dots(np.column_stack([_MULTIPLIERS, self.theta])), "θ(λ)"),
            *[Mark("path", "gap", [between], "duality gap")] * (self.gap > 0),
        ]
        return Panel(marks, (0, last, -0.8, 1.8), cell, "The dual function", "λ")

    def frames(self) -> list[Frame]:
        verdict = f"stays {short(self.gap, 2)} short" if self.gap > 0 else "reaches it"
        ending = f"f* = {short(self.primal)}. The best bound {verdict}."
        return [
            Frame(
                f"ℓ is least at x = {short(round(x, 2))}: θ = {short(theta)} ≤ {ending}",
                f"λ = {value:.1f}",
            )
            for value, x, theta in zip(_MULTIPLIERS, self.x, self.theta, strict=True)
        ]


def saddle(bump: float = 0.0, turn: Turn = (30, 22)) -> Scene:
    dual, eye = _Dual(bump), Eye(turn)

    def space(x: Array, multiplier: Array | float) -> Array:
        height = dual.lagrangian(x, multiplier)
        return np.stack(np.broadcast_arrays(x - 1, 1.2 * (multiplier - 1.25), 0.55 * height), -1)

    xs = np.linspace(-0.6, 2.6, 33)
    grid, best = space(xs, _MULTIPLIERS[::2, None]), _X[dual.best]
    floor = eye(space(dual.x, _MULTIPLIERS))
    jumps = np.flatnonzero(abs(np.diff(dual.x)) > 0.3) + 1
    marks = [
        Mark("path", "mesh", [eye.mesh(grid)], "ℓ(x, λ)"),
        Mark("path", "dual", [joined(np.split(floor, jumps))], "θ(λ)"),
        Mark("path", "iterate", [eye(space(np.array(best), _MULTIPLIERS))], "ℓ(x*, λ)"),
        Mark("path", "function", [eye(space(xs, value)) for value in _MULTIPLIERS], "ℓ(·, λ)"),
        Mark("points", "dual now", dots(floor), "θ(λ)"),
        Mark("label", "function", [eye(grid[:1, -1])], texts=["x"], angles=[-20]),
        Mark("label", "function", [eye(grid[-1:, -1])], texts=["λ"], angles=[0]),
    ]
    panels = [
        solid(marks, around(eye(grid).reshape(-1, 2), 0.04), (0, 0, 0.66, 1), "The Lagrangian"),
        dual.panel((0.66, 0, 0.34, 0.68)),
        eye.dial((0.66, 0.68, 0.34, 0.32)),
    ]
    return Scene("The Lagrangian's saddle", panels, dual.frames(), pace=0.25)


def duality_gap(bump: float = 1.0) -> Scene:
    dual, ends = _Dual(bump), np.array([-3.0, 3.0])
    curve = np.column_stack([_X - 1, dual.f])
    pairs = zip(_MULTIPLIERS, dual.theta, strict=True)
    lines = [np.column_stack([ends, theta - value * ends]) for value, theta in pairs]
    marks = [
        Mark("region", "infeasible", [box(0, 9, -9, 9)], "g > 0"),
        Mark("path", "function", [curve], "(g(x), f(x))"),
        Mark("path", "dual dashed", lines, "slope −λ"),
        Mark("points", "iterate now", [curve[dual.best][None]], "f*"),
        Mark("path", "iterate dashed", [np.outer(ends, [1, 0]) + [0, dual.primal]], "f*"),
        Mark("points", "dual now", dots(np.outer(dual.theta, [0, 1])), "θ(λ)"),
    ]
    panels = [
        Panel(marks, (-1.6, 1.9, -0.8, 2.8), (0, 0, 0.6, 1), "Push a line up from below", "g", "f"),
        dual.panel((0.6, 0, 0.4, 1)),
    ]
    return Scene("A duality gap", panels, dual.frames(), pace=0.25)
