"""MPS, QPS and LP files, parsed by HiGHS. Its solver is never run."""

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from optviz.problems import mps
from optviz.problems.quadratic import LP, QP
from optviz.text import counted

# HiGHS carries on after these, with a problem that is not the one in the file.
_LOSSES = ("ignored", "not defined", "not found", "duplicate", "same name")


def read_with_highs(text: str, ending: str, name: str) -> QP:
    try:
        import highspy
    except ImportError:
        raise ImportError("reading files needs highspy; install it: pip install highspy") from None
    if ending != ".lp":
        text, ending = mps.normalized(text), ".mps"

    highs = highspy.Highs()
    with tempfile.TemporaryDirectory() as folder:
        file, log = Path(folder, "problem" + ending), Path(folder, "log")
        file.write_text(text, encoding="utf-8")
        # By default HiGHS drops entries below 1e-9 and refuses those above 1e15.
        settings = {"log_to_console": False, "log_file": str(log), "small_matrix_value": 1e-12}
        for option, value in (settings | {"large_matrix_value": 1e20}).items():
            highs.setOptionValue(option, value)
        failed = highs.readModel(str(file)) == highspy.HighsStatus.kError
        highs.setOptionValue("log_file", "")
        lines = log.read_text("utf-8", "replace").replace(str(file), "the file").splitlines()
    notes = [line.partition(":")[2].strip() for line in lines if line.startswith(("ERROR", "WARN"))]
    notes = [note for note in notes if "less than or equal to" not in note]  # Explicit zeros.
    losses = [note for note in notes if any(loss in note.lower() for loss in _LOSSES)]
    if failed or losses:
        cause = "; ".join((losses or notes)[:3]) or "it is not in the format of its ending"
        place = re.search(r"--> the file:(\d+):(\d+)", "\n".join(lines))
        if place and ending == ".lp" and not losses:  # HiGHS saw an MPS file rewritten.
            cause += f" (line {place[1]}, column {place[2]})"
        raise ValueError(cause)

    model = highs.getModel()
    continuous = highspy.HighsVarType.kContinuous
    if discrete := [j for j, kind in enumerate(model.lp_.integrality_) if kind != continuous]:
        raise ValueError(
            f"it has {counted(len(discrete), 'integer variable')} "
            f"({model.lp_.col_names_[discrete[0]]} is one), and optviz solves continuous problems"
        )
    if not model.lp_.num_col_:
        raise ValueError("it defines no variables")
    # The LP format has no parentheses, so HiGHS finds the variables "(x" and "y)" in 2 (x + y).
    for column in model.lp_.col_names_ if ending == ".lp" else ():
        if column.startswith("(") or column.count("(") != column.count(")"):
            raise ValueError(f"{column!r} would be a variable: multiply out, or use a .txt file")
    return _problem(model.lp_, model.hessian_, model.lp_.sense_ == highspy.ObjSense.kMaximize, name)


def _problem(lp: Any, hessian: Any, maximize: bool, name: str) -> QP:
    n, entries = lp.num_col_, lp.a_matrix_
    A = sparse.csc_array((entries.value_, entries.index_, entries.start_), (lp.num_row_, n)).tocsr()
    limits = np.column_stack([lp.row_lower_, lp.row_upper_])
    equal = limits[:, 0] == limits[:, 1]
    rows, side = np.nonzero(np.isfinite(limits) & ~equal[:, None])
    signs = 2.0 * side - 1
    data = (
        lp.col_cost_,
        sparse.diags_array(signs) @ A[rows] if len(rows) else None,
        signs * limits[rows, side] if len(rows) else None,
        A[np.flatnonzero(equal)],
        limits[equal, 0],
        np.column_stack([lp.col_lower_, lp.col_upper_]),
    )
    names = [column.replace(mps.SPACE, " ") for column in lp.col_names_]
    keywords = {"maximize": maximize, "constant": lp.offset_, "variables": names, "name": name}
    if not hessian.dim_:
        return LP(*data, **keywords)
    triangle = sparse.csc_array((hessian.value_, hessian.index_, hessian.start_), (n, n))
    return QP(triangle + sparse.triu(triangle.T, k=1), *data, **keywords)
