"""Whether a symmetric matrix is positive semidefinite."""

import numpy as np
from scipy import sparse

from optviz.arrays import Matrix

# Data files round their entries, which can push a zero eigenvalue this far below zero.
_ROUNDING = 1e-8


def is_semidefinite(H: Matrix) -> bool:
    """Judged at unit diagonal, so that a small variable's negative curvature is not overlooked."""
    diagonal = H.diagonal()
    flat = diagonal <= 0
    if np.any(abs(H) @ flat > 1e-14 * abs(diagonal).max()):
        return False
    if flat.all():
        return True
    scale = sparse.diags_array(1 / np.sqrt(diagonal[~flat]))
    unit = scale @ H[~flat][:, ~flat] @ scale
    shift = _ROUNDING * abs(unit).sum(axis=0).max()
    if not sparse.issparse(unit):
        return bool(np.linalg.eigvalsh(unit)[0] >= -shift)

    from scipy.sparse.linalg import splu

    # Without row exchanges, the pivots have the signs of the eigenvalues.
    shifted = sparse.csc_array(unit + shift * sparse.eye_array(unit.shape[0]))
    try:
        lu = splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except RuntimeError:
        return False
    return bool((lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all())
