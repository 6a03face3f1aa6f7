"""The lessons' exercises: each checks an answer and says what is off."""

from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from optviz import arguments
from optviz.exercises.marking import Off, Unanswered

_MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
EXERCISES = {name: mark for one in _MODULES for name, mark in getattr(one, "EXERCISES", {}).items()}


@dataclass(frozen=True)
class Feedback:
    """`passed` is None if there is no answer yet."""

    passed: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.passed)

    def __repr__(self) -> str:
        return {True: "✓ Right. ", False: "✗ Not yet. ", None: ""}[self.passed] + self.message


def grade(exercise: str, answer: Any) -> Feedback:
    """Check the answer to a lesson's exercise, which `exercise` names.

    An answer of ``...``, or a function that returns nothing, counts as not attempted.
    """
    mark = EXERCISES[arguments.choice("exercise", exercise, EXERCISES)]
    try:
        if answer is None or answer is ...:
            raise Unanswered
        return Feedback(True, mark(answer))
    except Unanswered:
        return Feedback(None, "Not attempted yet: replace the ... with your answer.")
    except Off as mistake:
        return Feedback(False, str(mistake))
