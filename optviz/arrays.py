"""The array types of the package, and the operations that every layer needs."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import dnrm2

Array = NDArray[np.floating]
Matrix = Any  # An Array of two dimensions, or a sparse array of SciPy's.

EPS = float(np.finfo(float).eps)


def norm(vector: Array) -> float:
    """The Euclidean norm. Unlike NumPy's it does not overflow when squared entries would."""
    return math.hypot(*vector.tolist()) if len(vector) < 12 else dnrm2(vector)


def dense(matrix: Matrix) -> Array:
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array
