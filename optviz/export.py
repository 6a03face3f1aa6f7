"""Traces as figures and files."""

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from optviz import arguments
from optviz.render import browser
from optviz.scene import Scene
from optviz.table import to_csv
from optviz.trace import Trace
from optviz.views.catalog import as_traces, scene_of
from optviz.views.race import racer_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = (".html", ".gif", ".mp4", ".png", ".svg", ".pdf", ".csv")


def frame_index(scene: Scene, frame: int) -> int:
    """Frames count as a list's entries do: -1 is the last."""
    count = len(scene.frames)
    if not -count <= arguments.whole("frame", frame, at_least=None) < count:
        raise ValueError(f"frame must be from {-count} to {count - 1}, not {frame}")
    return int(frame) % count


class Picture(NamedTuple):
    """What a widget shows, and the frame it opens on."""

    traces: tuple[Trace, ...]
    scene: Scene
    frame: int | None


def _picture(subject: Any, options: dict[str, Any]) -> Picture:
    if hasattr(subject, "_picture") and not options:
        return subject._picture
    traces = _traces(subject)
    return Picture(tuple(traces), scene_of(traces, **options), None)


def _traces(subject: Any) -> list[Trace]:
    return as_traces(subject._picture.traces if hasattr(subject, "_picture") else subject)


def figure(trace: Trace | list[Trace], frame: int = -1, **options: Any) -> "Figure":
    """One frame of the animation as a matplotlib Figure. A list of traces is a race.

    `options` are those of `play`: `view`, `window` and the view's own.
    """
    from optviz.render import still

    scene = _picture(trace, options).scene
    return still.draw(scene, frame_index(scene, frame))


def save(
    trace: Trace | list[Trace],
    path: str | os.PathLike[str],
    frame: int | None = None,
    **options: Any,
) -> Path:
    """Write a trace, or a race between a list of them, in the format that `path` ends in.

    Parameters
    ----------
    trace
        May also be what `play` or `explore` returned; it is saved as it stands.
    path
        ``.html`` is the player in one file that works offline; ``.gif`` and ``.mp4`` (which needs
        ffmpeg) are the animation; ``.png``, ``.svg`` and ``.pdf`` are one frame; ``.csv`` is the
        table. An existing file is replaced only once the new one is complete.
    frame
        The frame of a still (by default the last), or the one a page opens on (the first).
    **options
        Those of `play`: `view`, `window` and the view's own.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f'path must be a file name such as "dogleg.html", not {path!r}')
    target = Path(path).expanduser()
    suffix = arguments.choice("the file's ending", target.suffix.lower(), _FORMATS)
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot save {target.name}: there is no folder {target.parent}")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".optviz-") as folder:
        draft = Path(folder, f"draft{suffix}")
        if suffix == ".csv":
            # The byte-order mark tells Excel that this is UTF-8; plain ASCII needs none.
            text = to_csv(_rows(_traces(trace)))
            draft.write_text(text, "ascii" if text.isascii() else "utf-8-sig", newline="")
        else:
            picture = _picture(trace, options)
            _write_picture(picture.scene, draft, picture.frame if frame is None else frame)
        draft.replace(target)
    return target


def _rows(traces: list[Trace]) -> list[dict[str, Any]]:
    if len(traces) == 1:
        return traces[0].table()
    named = zip(traces, racer_names(traces), strict=True)
    return [{"method": name, **row} for trace, name in named for row in trace.table()]


def _write_picture(scene: Scene, path: Path, frame: int | None) -> None:
    if path.suffix == ".html":
        path.write_text(browser.page(scene, frame_index(scene, frame or 0)), encoding="utf-8")
        return
    from optviz.render import movie, still

    if path.suffix == ".gif":
        movie.write_gif(scene, path)
    elif path.suffix == ".mp4":
        movie.write_mp4(scene, path)
    else:
        still.draw(scene, frame_index(scene, -1 if frame is None else frame)).savefig(path, dpi=160)
