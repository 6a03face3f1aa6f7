"""The player's code as one script, and a Scene as one HTML file."""

import functools
import html
import re
from importlib import resources

from optviz.render.wire import to_json
from optviz.scene import Scene

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_COMMENT = re.compile(r"^ */\*\*.*?\*/\n", re.MULTILINE | re.DOTALL)

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
body {{ max-width: 1200px; margin: 1rem auto; padding: 0 1rem; }}
{style}</style>
</head>
<body>
<div data-optviz-frame="{frame}"><script type="application/json">{scene}</script></div>
<noscript>This animation needs JavaScript.</noscript>
<script type="module">
{script}</script>
</body>
</html>
"""


def _read(name: str) -> str:
    return (resources.files("optviz.render") / "player" / name).read_text(encoding="utf-8")


def stylesheet() -> str:
    return _read("player.css")


@functools.cache
def script(entry: str) -> str:
    """The module `entry` after all that it imports, since a widget or a lone file has no URLs.

    The modules end up in one scope, so their top-level names must differ.
    """
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in modules:
            code = _read(name)
            for imported in _IMPORT.findall(code):
                add(imported)
            modules[name] = _COMMENT.sub("", _IMPORT.sub("", code))

    add(entry)
    return re.sub(r"^export (?!default)", "", "".join(modules.values()), flags=re.MULTILINE)


def page(scene: Scene, frame: int = 0) -> str:
    return _PAGE.format(
        title=html.escape(scene.title),
        style=stylesheet(),
        frame=frame,
        scene=to_json(scene).replace("<", "\\u003c"),  # No text can close the script element.
        script=script("page.js"),
    )
