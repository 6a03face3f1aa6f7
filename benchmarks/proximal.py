"""A proximal step beside a general solver on the same subproblem."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import kl_div

import optviz as ov
from benchmarks.timing import report, side_by_side

STEPS = 10


def bregman() -> None:
    problem = ov.examples.nonnegative_least_squares(100, 50)

    def ours() -> np.ndarray:
        return ov.bregman_proximal(problem, max_iter=STEPS).x

    def peer() -> np.ndarray:
        x = problem.x0
        for _ in range(STEPS):
            x = minimize(
                lambda z, x: (problem.f(z) + kl_div(z, x).sum(), problem.grad(z) + np.log(z / x)),
                x, (x,), "L-BFGS-B", jac=True, bounds=[(1e-300, None)] * len(x), tol=1e-14,
            ).x  # fmt: skip
        return x

    print(f"the last iterates differ by {abs(ours() - peer()).max():.1e}")
    report("ten Kullback-Leibler steps, against L-BFGS-B", *side_by_side(ours, peer, rounds=5), 1)


if __name__ == "__main__":
    bregman()
