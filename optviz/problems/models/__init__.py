"""Problems that are cone programs in disguise.

Each function returns an `SOCP` whose `solution(trace)` is the answer in the original terms.
"""

from optviz.problems.models.engineering import antenna_array, grasp, minimal_surface
from optviz.problems.models.norms import enclosing_circle, fermat_weber, max_of_norms, sum_of_norms
from optviz.problems.models.quadratics import cone_form, harmonic_mean, hyperbolic, qcqp
from optviz.problems.models.robust import robust_least_squares, robust_lp, robust_rows

__all__ = [
    "antenna_array",
    "cone_form",
    "enclosing_circle",
    "fermat_weber",
    "grasp",
    "harmonic_mean",
    "hyperbolic",
    "max_of_norms",
    "minimal_surface",
    "qcqp",
    "robust_least_squares",
    "robust_lp",
    "robust_rows",
    "sum_of_norms",
]
