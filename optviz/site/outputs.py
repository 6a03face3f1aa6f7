"""What a cell shows, as HTML. Players work; whatever needs Python is disabled and says so."""

import base64
import math
import re
from collections.abc import Iterator
from html import escape, unescape
from typing import Any

import ipywidgets

from optviz.exercises import Feedback
from optviz.render import browser
from optviz.site import prose
from optviz.site.lesson import Output
from optviz.text import short
from optviz.widgets.player import Player

_BADGE = '<b class="badge">Needs Python</b>'
_CHECKS = f'<p class="needs-python">{_BADGE} In the notebook, this cell checks your answer.</p>'


def to_html(output: Output) -> str:
    printed = _plain(output.printed) if output.printed else ""
    return printed + ("" if output.result is None else _shown(output.result))


def players(result: Any) -> list[Player]:
    return [part for part in _parts(result) if isinstance(part, Player)]


def _shown(result: Any) -> str:
    if isinstance(result, ipywidgets.Widget):
        return _widget(result)
    if isinstance(result, Feedback):
        return _CHECKS if result.passed is None else _plain(repr(result)) + _CHECKS
    if table := _representation(result, "html"):
        return f'<div class="output">{prose.scrolling(table)}</div>'
    if text := _representation(result, "markdown") or _representation(result, "latex"):
        return f'<div class="output">{prose.to_html(text)}</div>'
    if png := _representation(result, "png"):
        address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        return f'<img class="output" alt="{escape(repr(result))}" src="{address}">'
    return _plain(repr(result))


def _representation(result: Any, kind: str) -> Any:
    method = getattr(result, f"_repr_{kind}_", None)
    return method() if method else None


def _plain(text: str) -> str:
    return f'<pre class="output"><samp>{escape(text.rstrip())}</samp></pre>'


def _parts(widget: Any) -> Iterator[Any]:
    if not isinstance(widget, ipywidgets.Box):
        yield widget
    elif widget.layout.display != "none":
        for child in widget.children:
            yield from _parts(child)


def _widget(widget: Any) -> str:
    controls = "".join(_control(part) for part in _parts(widget) if not isinstance(part, Player))
    shown = players(widget)
    draggable = any(
        mark.kind == "handle"
        for player in shown
        if player._live
        for panel in player._picture.scene.panels
        for mark in panel.marks
    )
    if draggable:
        controls += '<span class="handles">dragging the circled handles</span>'
    bar = (
        f'<fieldset class="needs-python" disabled>{_BADGE}{controls}</fieldset>' if controls else ""
    )
    hosts = "".join(browser.host(player._picture.scene, player._frame) for player in shown)
    return f'<figure class="{"draggable" if draggable else ""}">{bar}{hosts}</figure>'


def _control(widget: Any) -> str:
    name, value = escape(getattr(widget, "description", "")), getattr(widget, "value", None)
    if isinstance(widget, ipywidgets.Button):
        return f"<button>{name}</button>"
    if isinstance(widget, ipywidgets.HTML | ipywidgets.HTMLMath):
        # The value is HTML, so the & and < of its formulas are escaped.
        text = re.sub(r"\$[^$]+\$", lambda formula: unescape(formula[0]), widget.value)
        return f'<div class="scroll">{prose.to_html(text)}</div>' if text else ""
    if isinstance(value, bool) and not hasattr(widget, "options"):
        field = f'<input type="checkbox"{" checked" * value}>'
    elif hasattr(widget, "options"):
        chosen = ", ".join(widget.label) if isinstance(widget.label, tuple) else widget.label
        field = f"<select><option>{escape(chosen or '')}</option></select>"
    elif isinstance(value, int | float) and hasattr(widget, "max"):
        field = _slider(widget)
    elif isinstance(widget, ipywidgets.Textarea):
        rows = len(widget.value.splitlines()) or 1
        field = f'<textarea rows="{rows}" cols="40">{escape(widget.value)}</textarea>'
    else:
        field = "" if value is None else f"<output>{escape(str(value))}</output>"
    return f"<label>{name} {field}</label>" if name or field else ""


def _slider(widget: Any) -> str:
    logarithmic = isinstance(widget, ipywidgets.FloatLogSlider)
    place = math.log(widget.value, widget.base) if logarithmic else widget.value
    limits = f'min="{widget.min}" max="{widget.max}" step="any" value="{place}"'
    return f'<input type="range" {limits}> <output>{short(widget.value)}</output>'
