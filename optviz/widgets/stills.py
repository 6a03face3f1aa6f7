"""How a widget is written into a notebook: live, or as a picture that needs no kernel."""

import io
import os
from collections.abc import Callable
from typing import Any

from optviz.export import Picture


def mime_bundle(live: Callable[[], Any], picture: Picture, summary: str) -> dict[str, Any]:
    """With OPTVIZ_STILLS set, a PNG stands in for the widget: that is how lessons are saved."""
    if os.environ.get("OPTVIZ_STILLS"):
        from optviz.render import movie, still

        png = io.BytesIO()
        movie.image(still.draw(picture.scene, picture.frame or 0)).save(png, "PNG", optimize=True)
        return {"text/plain": summary, "image/png": png.getvalue()}
    bundle = live()
    data = bundle[0] if isinstance(bundle, tuple) else bundle  # anywidget adds metadata.
    return {**data, "text/plain": summary}
