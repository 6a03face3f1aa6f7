"""Exercises of lesson 14."""

import math
from typing import Any

import numpy as np

from optviz.exercises.marking import Exercises, Off, call, close, numbers, scalar
from optviz.methods.conic.nesterov_todd import nesterov_todd
from optviz.problems.examples_conic import ring_array
from optviz.text import short


def real_rows(answer: Any) -> str:
    a = np.exp(1j * np.array([0.3, 1.1, -2.0]))
    rows = call(answer, a)
    if np.shape(rows) != (2, 6):
        raise Off(f"For three sensors the matrix is 2 × 6, but yours has shape {np.shape(rows)}.")
    rows = numbers(np.ravel(rows), 12).reshape(2, 6)
    outputs = rows[0] + 1j * rows[1]  # For each real unknown set to 1.
    if not close(outputs[:3], a):
        raise Off("Real weights already give the wrong output: check the first three columns.")
    if not close(outputs[3:], 1j * a):
        raise Off("Imaginary weights give the wrong output. Remember that i² = −1.")
    return "Multiplying by a complex number of modulus 1 is a rotation of the plane."


def narrowest_beam(answer: Any) -> str:
    width = scalar(answer)
    if not 0 < width < 360:
        raise Off("A beam's width is between 0 and 360 degrees.")
    level = 20 * math.log10(max(nesterov_todd(ring_array(beam_width=width)).fun, 1e-10))
    if abs(level + 25) > 0.2:
        advice = "Widen" if level > -25 else "Narrow"
        raise Off(f"At {short(width)}° the sidelobes are at {short(level)} dB. {advice} the beam.")
    return "Below that width no choice of weights reaches −25 dB, and the dual proves it."


def heaviest_ball(answer: Any) -> str:
    load, up = scalar(answer), math.radians(20)
    friction, push = 6 * 0.8 * math.cos(up), 6 * math.sin(up)
    if abs(load - friction) < 0.02:
        raise Off("That is what friction lifts. The normal forces push the ball down, too.")
    if abs(load - (friction - push)) > 0.01:
        verdict = "slips" if load > friction - push else "is held with force to spare"
        raise Off(f"A ball of weight {short(load)} {verdict}.")
    return "Every finger is then at its limit, and on the edge of its cone."


EXERCISES: Exercises = {
    "real rows": real_rows,
    "narrowest beam": narrowest_beam,
    "heaviest ball": heaviest_ball,
}
