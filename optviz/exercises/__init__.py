"""The lessons' exercises: each checks an answer and says what is off."""

from dataclasses import dataclass
from typing import Any

from optviz import arguments
from optviz.exercises import barrier, box_qp, bregman, line_search, primal_dual, proximal_point, sqp_merit, sqp_restoration, sqp_subproblems, start_here, trust_region, trust_region_sqp, variable_metric
from optviz.exercises.marking import Off, Unanswered

_LESSONS = (barrier, box_qp, bregman, line_search, primal_dual, proximal_point, sqp_merit, sqp_restoration, sqp_subproblems, start_here, trust_region, trust_region_sqp, variable_metric)
EXERCISES = {name: mark for lesson in _LESSONS for name, mark in lesson.EXERCISES.items()}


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
