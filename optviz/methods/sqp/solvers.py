"""The solvers for the convex quadratic program of a tangent step."""

import numpy as np

from optviz.arrays import Array
from optviz.methods.interior.box.box_qp import box_qp
from optviz.methods.interior.primal_dual.mehrotra import mehrotra
from optviz.methods.sqp.reformulation import Reformulation
from optviz.methods.sqp.subproblem import Solver
from optviz.problems.quadratic import QP
from optviz.trace import Trace


def by_mehrotra(qp: QP) -> Array:
    return _uninterrupted(mehrotra(qp, max_iter=50)).x


def by_reformulation(qp: QP) -> Array:
    problem = Reformulation(qp.grad, lambda x: qp.H, qp.A_eq, qp.b_eq, qp.lower, qp.upper)
    *_, last = problem.descend(np.zeros(len(qp.c)), 500)
    return last[: len(qp.c)]


def by_box_qp(qp: QP) -> Array:
    """`box_qp` needs an interior, which bounds that are active at z can take away."""
    trace = _uninterrupted(box_qp(qp, step="largest", max_iter=100))
    return trace.x if trace.success else by_mehrotra(qp)


def _uninterrupted(trace: Trace) -> Trace:
    """An interrupt that an inner run caught is meant for the outer one."""
    if trace.status == "interrupted":
        raise KeyboardInterrupt
    return trace


SOLVERS: dict[str, Solver] = {"interior": by_mehrotra, "box": by_reformulation}
