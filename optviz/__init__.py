"""A course in continuous optimization that one can touch.

The names below are the public interface; the modules they come from are not.
"""

import importlib
from typing import TYPE_CHECKING, Any

from optviz.listing import source
from optviz.methods.unconstrained.newton import newton
from optviz.methods.unconstrained.steepest_descent import steepest_descent
from optviz.methods.unconstrained.trajectory import optimal_trajectory
from optviz.methods.unconstrained.trust_region import trust_region
from optviz.problems import examples
from optviz.problems.problem import Problem
from optviz.problems.quadratic import LP, QP
from optviz.table import Table
from optviz.trace import Trace

if TYPE_CHECKING:
    from optviz.exercises import grade
    from optviz.export import figure, save
    from optviz.widgets.explore import explore
    from optviz.widgets.player import chart, play

__version__ = "0.1.0"

__all__ = [
    "LP",
    "QP",
    "Problem",
    "Table",
    "Trace",
    "chart",
    "examples",
    "explore",
    "figure",
    "grade",
    "newton",
    "optimal_trajectory",
    "play",
    "save",
    "source",
    "steepest_descent",
    "trust_region",
]

# Loaded on first use, so that a program that only solves never imports matplotlib or widgets.
_LAZY = {
    "chart": "optviz.widgets.player",
    "explore": "optviz.widgets.explore",
    "figure": "optviz.export",
    "grade": "optviz.exercises",
    "play": "optviz.widgets.player",
    "save": "optviz.export",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'optviz' has no attribute {name!r}")
    return getattr(importlib.import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
