"""The array type of the package, and two operations that every layer needs."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]

EPS = float(np.finfo(float).eps)


def norm(vector: Array) -> float:
    """The Euclidean norm. Unlike NumPy's it does not overflow when squared entries would."""
    return math.hypot(*vector.tolist())


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array
