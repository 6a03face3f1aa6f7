"""The source of a method, for a lesson to show."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

from optviz import arguments


class Listing(str):
    """Source code: a string that Jupyter highlights."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        # A fence longer than any run of backticks inside keeps the code from escaping it.
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", self))])
        return f"{fence}python\n{self}\n{fence}"


def source(method: Callable[..., Any], part: str | None = None) -> Listing:
    """The generator that `method` runs, or one of its named parts.

    Examples
    --------
    ``ov.source(ov.trust_region)`` shows the main loop, and
    ``ov.source(ov.trust_region, "dogleg")`` the step.
    """
    if not callable(method):
        raise TypeError(f"method must be a function such as ov.newton, not {method!r}")
    listings = getattr(method, "_listings", {None: method})
    function = listings[arguments.choice("part", part, listings)]
    try:
        code = textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError):
        raise ValueError(f"the source of {method!r} is not available") from None
    return Listing(code.replace("  # fmt: skip", "").rstrip())
