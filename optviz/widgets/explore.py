"""A player whose controls and handles solve the problem again."""

import inspect
import reprlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets

from optviz.export import Picture
from optviz.problems.base import BaseProblem
from optviz.scene import Scene
from optviz.trace import Trace
from optviz.views.catalog import as_traces, options_of, scene_of, view_for
from optviz.widgets import controls as shorthand
from optviz.widgets.player import Player

Method = Callable[..., Trace]


class Explorer(ipywidgets.VBox):
    """What `explore` returns.

    Attributes
    ----------
    trace, traces : the current run, and all of them in a race.
    controls : the ipywidgets controls, by the name of their option.
    error : why the last change was refused; empty if it was not.
    """

    def __init__(
        self, methods: Sequence[Method], problem: Any, frame: int, given: dict[str, Any]
    ) -> None:
        self._methods, self._problem = methods, problem
        self._takes = [_options(method) for method in methods]
        self._fixed = {k: v for k, v in given.items() if not shorthand.is_control(k, v)}
        wanted = {name: value for name, value in given.items() if name not in self._fixed}
        if not wanted and len(methods) == 1:
            wanted = shorthand.DEFAULTS.get(_name(methods[0]), {})

        self.controls = {
            name: shorthand.build(name, spec, self._initial(name)) for name, spec in wanted.items()
        }
        traces = self._solve(self._settings())
        self._reset_view_controls(traces, wanted)
        scene = self._draw(traces, self._settings())
        # From now on the map holds still under the pointer.
        self._fixed.setdefault("window", _window(scene))

        self._player = Player(traces, scene, frame, live=True)
        bar = ipywidgets.HBox(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([bar, self._player])
        self.add_class("ov-explorer")
        for control in self.controls.values():
            control.observe(lambda change: self._update({}), "value")
        self._player.observe(lambda change: self._dragged(*change.new), "_drag")

    @property
    def traces(self) -> tuple[Trace, ...]:
        return self._picture.traces

    @property
    def trace(self) -> Trace:
        return self.traces[0]

    @property
    def error(self) -> str:
        return self._player._error

    @property
    def _picture(self) -> Picture:
        return self._player._picture

    def _initial(self, name: str) -> Any:
        defaults = (takes[name].default for takes in self._takes if name in takes)
        return self._fixed.get(name, next(defaults, None))

    def _reset_view_controls(self, traces: list[Trace], wanted: dict[str, Any]) -> None:
        """A picture's options, and so their defaults, are known only once there is a trace."""
        for name, option in options_of(view_for(traces, self._settings().get("view"))).items():
            if name in wanted and not any(name in takes for takes in self._takes):
                self.controls[name] = shorthand.build(name, wanted[name], option.default)

    def _settings(self) -> dict[str, Any]:
        return self._fixed | {name: control.value for name, control in self.controls.items()}

    def _solve(self, settings: dict[str, Any]) -> list[Trace]:
        return as_traces(
            [
                method(self._problem, **{k: v for k, v in settings.items() if k in takes})
                for method, takes in zip(self._methods, self._takes, strict=True)
            ]
        )

    def _draw(self, traces: list[Trace], settings: dict[str, Any]) -> Scene:
        solved = {name for takes in self._takes for name in takes}
        known = {*solved, "view", *options_of(view_for(traces, settings.get("view")))}
        if unknown := settings.keys() - known:
            raise TypeError(f"there is no option {min(unknown)!r}; there are {sorted(known)}")
        return scene_of(traces, **{k: v for k, v in settings.items() if k not in solved})

    def _dragged(self, key: list[Any], *position: float) -> None:
        _, *axes = key
        x0 = self.trace.steps[0].x.copy()
        x0[axes] = position[: len(axes)]
        self._update({"x0": x0})

    def _update(self, edits: dict[str, Any]) -> None:
        settings = self._settings() | edits
        try:
            traces = self._solve(settings)
            self._player._show(traces, self._draw(traces, settings))
        except Exception as error:  # Raised from a callback, it would vanish into the log.
            self._player._error = f"{type(error).__name__}: {error}"
        else:
            self._fixed |= edits

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self._player._bundle(partial(super()._repr_mimebundle_, **options))

    def __repr__(self) -> str:
        return repr(self._player)


def explore(
    method: Method | Sequence[Method], problem: BaseProblem, *, frame: int = 0, **controls: Any
) -> Explorer:
    """Run `method` on `problem` under controls, with a start that can be dragged.

    Parameters
    ----------
    method
        A method, or a list of them to race. `functools.partial` sets a control's first value.
    frame
        The frame to open on; -1 is the last.
    **controls
        Options of the method or of the picture. ``(min, max)`` or ``(min, max, step)`` makes a
        slider, a list makes a menu, an ipywidgets control is used as it is, and any other value
        is passed on. If none makes a control, the method gets its usual ones.

    Examples
    --------
    ``ov.explore(ov.trust_region, problem, radius=(0.1, 2.0), step=["dogleg", "exact"])``
    """
    methods: list[Any] = list(method) if isinstance(method, list | tuple) else [method]
    if not methods or not all(map(callable, methods)):
        raise TypeError(
            f"method must be a method such as ov.newton, not yet called, not {reprlib.repr(method)}"
        )
    return Explorer(methods, problem, frame, controls)


def _name(method: Method) -> str:
    return getattr(getattr(method, "func", method), "__name__", "")


def _options(method: Method) -> dict[str, inspect.Parameter]:
    _, *options = inspect.signature(method).parameters.values()
    return {option.name: option for option in options}


def _window(scene: Scene) -> Any:
    draggable = (p for p in scene.panels if any(mark.kind == "handle" for mark in p.marks))
    return next((panel.limits for panel in draggable), None)
