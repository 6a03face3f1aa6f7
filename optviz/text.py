"""Numbers and names as they appear in captions, summaries and tables."""

import math
import re
from collections.abc import Iterable

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def short(value: float, digits: int = 3) -> str:
    """`value` to a few significant digits, with a true minus sign."""
    if 10**digits <= abs(value) < 1e6:
        return f"{value:.0f}".replace("-", "−")
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−")


def apart(first: float, second: float, digits: int = 3) -> tuple[str, str]:
    """Both sides of a strict inequality, with enough digits to differ."""
    while digits < 12 and first != second and short(first, digits) == short(second, digits):
        digits += 1
    return short(first, digits), short(second, digits)


def rounded(value: float) -> str:
    """`value` without the round-off that differs from one machine to the next."""
    return short(round(value, 4) if math.isfinite(value) else value, 5)


def point(x: Iterable[float], most: int = 6) -> str:
    """A point as "(1, −2.5)", cut short after `most` coordinates."""
    entries = [rounded(float(value)) for value in x]
    if len(entries) == 1:
        return entries[0]
    return f"({', '.join(entries[:most])}{', …' if len(entries) > most else ''})"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def subscripted(name: str) -> str:
    """The variable x12 as x₁₂."""
    return re.sub(r"\d+$", lambda index: index[0].translate(_SUBSCRIPTS), name)
