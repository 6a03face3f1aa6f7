"""Timing beside a peer, in the same run."""

import statistics
import time
from collections.abc import Callable


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def side_by_side(*actions: Callable[[], object], rounds: int = 15) -> list[float]:
    """Each action's median time. They take turns, so that a busy spell slows them all."""
    for action in actions:
        action()
    times = [[seconds(action) for action in actions] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def report(what: str, ours: float, peer: float, at_most: float, unit: str = "ms") -> None:
    scale = {"ms": 1e3, "kB": 1e-3}.get(unit, 1)
    verdict = "ok" if ours <= at_most * peer else "MISSED"
    print(
        f"{what:<58}{ours * scale:9.4g} {unit} against {peer * scale:7.4g} {unit}"
        f"   ratio {ours / peer:6.3f}, at most {at_most:g}: {verdict}"
    )
