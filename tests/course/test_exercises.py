import numpy as np
import pytest

import optviz as ov
from optviz.exercises import EXERCISES


@pytest.mark.parametrize("name", EXERCISES)
def test_no_answer_and_nonsense_get_feedback_and_no_exception(name):
    assert ov.grade(name, ...).passed is None
    for nonsense in ("seven", 12345.678, [9e3] * 7, lambda *_: 1 / 0, lambda *_: "seven"):
        assert ov.grade(name, nonsense).passed is False


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("type a problem", ov.Problem("x^2 + y^2"), "add up to 29"),
        ("another basin", [3, 3], r"ends at (3, 2)"),
        ("another basin", [-3, -3], "both coordinates negative"),
        ("path length", lambda t: np.linalg.norm(t.x - t.path[0]), "straight distance"),
        ("backtracking", lambda f, x, g, d: 1.0, "Is your pred positive?"),
        ("backtracking", lambda f, x, g, d: 0.01, "first of 1, 0.6"),
        ("largest eta", 0.4, "threshold is higher"),
        ("zigzag count", 691, "distance squared"),
        ("newton cycle", 1.5, "diverges"),
        ("cauchy point", lambda g, H, radius: -(g @ g) / (g @ H @ g) * g, "cuts the step short"),
        ("repair the dogleg", lambda cauchy, newton, radius: newton, "has length"),
        ("multiplier", 0.5, "Raise ν"),
        ("hard case", [-2, 0], "the curvature does"),
        ("sharp gap", 5, "the bound m"),
        ("predictor length", 0.5, "the new µ"),
        ("soft threshold", lambda x, beta: x - np.sign(x) / beta, "jump over the kink"),
        ("huber", lambda x, beta: max(abs(x) - 1 / beta, 0), "add the proximal term"),
        ("price of digits", 1.33e8, "r − 1 is missing"),
        ("may stop", lambda *_: True, "above ‖z − x‖"),
        ("bregman distance", lambda h, dh, x, y: sum(h(y) - h(x) - dh(x) * (y - x)), "D(y, x)"),
        ("repair the kernel", "t log(t)", "not about 1"),
        ("normal step", lambda A, h: [-3, 0, 0], "null space"),
        ("critical distance", 1.5, "still shrinks"),
        ("filter test", lambda pairs, h, f: any(h < a or f < b for a, b in pairs), "in neither"),
        ("last consistent point", 0.5, "a smaller x works"),
        ("second-order correction", lambda t: t**4 / (4 + 4 * t**2), "keeps the old one"),
        ("least lambda", 0, "a feasible point"),
        ("forgiveness", 990, "Raise N"),
        ("nonregular point", ov.examples.circle(), "another reason"),
        ("convexifying penalty", 3, "Raise ρ"),
        ("dual function", lambda price: 2 * price + 3, "contradicts weak duality"),
        ("dual certificate", [6, 3, 4], "A smaller w"),
        ("reciprocal cone", ([[0, 0], [-1, 1]], [2, 2], [1, 1], -2), "rejects the feasible"),
        ("worst row", lambda a, P, x: a + P @ x / np.linalg.norm(x), "you reach"),
        ("step to the cone", lambda s, d: 3**0.5 if d[0] == 0 else 3.75, "mirror cone"),
        ("real rows", lambda a: [[*a.real, *a.imag], [*a.imag, *a.real]], "i² = −1"),
        ("heaviest ball", 4.51, "push the ball down"),
        ("workshop", ov.parse("max 30c + 50t; c + 2t <= 50; 2c + 5t <= 120"), "is free"),
        ("workshop", ov.parse("max 30c + 50t; c + 2t <= 50; c, t >= 0"), "(0, 25) should not"),
    ],
)
def test_a_typical_mistake_is_told_what_is_off(name, answer, hint):
    feedback = ov.grade(name, answer)
    assert feedback.passed is False
    assert hint in feedback.message


def test_the_workshop_may_name_its_tables_first():
    assert ov.grade("workshop", ov.parse("max 50x + 30y; 2x + y <= 50; 5x + 2y <= 120; x, y >= 0"))
