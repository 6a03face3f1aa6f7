"""The player as a Jupyter widget."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import anywidget
import traitlets

from optviz.export import Picture, frame_index
from optviz.render import browser, wire
from optviz.scene import Scene
from optviz.trace import Trace
from optviz.views.catalog import as_traces, scene_of
from optviz.widgets.stills import mime_bundle


class Player(anywidget.AnyWidget):
    """Sends a scene to the browser once; playing and scrubbing it never call back."""

    _esm = browser.script("widget.js")
    _css = browser.stylesheet()
    _scene = traitlets.Unicode().tag(sync=True)
    _frame = traitlets.Int().tag(sync=True)  # The one to open on.
    _error = traitlets.Unicode().tag(sync=True)
    _live = traitlets.Bool().tag(sync=True)  # Whether handles can be dragged.
    _drag: Any = traitlets.List().tag(sync=True, echo_update=False)  # [key, x, y]

    def __init__(self, traces: Sequence[Trace], scene: Scene, frame: int, live: bool) -> None:
        super().__init__(_scene=wire.to_json(scene), _frame=frame_index(scene, frame), _live=live)
        self._picture = Picture(tuple(traces), scene, self._frame)

    def _show(self, traces: Sequence[Trace], scene: Scene) -> None:
        encoded = wire.to_json(scene)
        with self.hold_sync():
            self._scene, self._error = encoded, ""
        self._picture = Picture(tuple(traces), scene, min(self._frame, len(scene.frames) - 1))

    def _bundle(self, live: Any) -> dict[str, Any]:
        return mime_bundle(live, self._picture, repr(self))

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self._bundle(partial(super()._repr_mimebundle_, **options))

    def __repr__(self) -> str:
        return "; ".join(map(repr, self._picture.traces))


def play(trace: Trace | Sequence[Trace], *others: Trace, frame: int = 0, **options: Any) -> Player:
    """Animate a trace in Jupyter. Several traces race on one picture.

    Parameters
    ----------
    frame
        The frame to open on; -1 is the last.
    view : str, optional
        Another of the method's pictures: "path" for any method, "trials" for a line search.
    window : (left, right, bottom, top), optional
        The part of the plane to show.
    axes : (i, j), optional
        With more than two variables, the two that the map shows.
    """
    traces = as_traces([*as_traces(trace), *others])
    return Player(traces, scene_of(traces, **options), frame, live=False)
