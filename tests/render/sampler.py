"""A scene with every kind of mark, and text that must stay text."""

import numpy as np

from optviz.scene import Frame, Mark, Panel, Scene, Verdict

MARKUP = '</script><img src=x onerror="document.title=1"> $\\bad{$ _&amp;'


def sampler():
    line = np.array([[1.0, 1.0], [3.0, 2.0]])
    triangle = np.array([[5.0, 1.0], [7.0, 1.0], [6.0, 3.0]])
    marks = [
        Mark("path", "function", [line, line + 1], "path"),
        Mark("region", "acceptable", [triangle], "region", coarse=True),
        Mark("points", "accepted", [line + [0, 3]], "points", reveal=[1, 2]),
        Mark("arrow", "step", [line + [4, 4]], "arrow"),
        Mark("bars", "trust region", [np.array([[8.0, 4.0], [9.0, 6.0]])], "bars"),
        Mark("label", "newton", [np.array([[5.0, 8.0]])], texts=[MARKUP]),
        Mark("handle", "start", [np.array([[2.0, 7.0]])], MARKUP, key=("start", 0, 1)),
    ]
    panel = Panel(marks, (0, 10, 0, 10), title=MARKUP, xlabel=MARKUP, ylabel=MARKUP)
    frames = [
        Frame(MARKUP, "k = 0", [Verdict(MARKUP, MARKUP, "1 ≤ 2", True)]),
        Frame("two", "k = 1"),
    ]
    return Scene(MARKUP, [panel], frames, note=MARKUP)
