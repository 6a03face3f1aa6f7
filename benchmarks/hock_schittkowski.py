"""The Hock-Schittkowski problems of S2MPJ, and a judge of answers that shares no solver's code."""

import functools
import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from optiprofiler.problem_libs.s2mpj import s2mpj_load
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, nnls

ACCURACY = 1e-6


class Case:
    """A problem in SciPy's terms. Past `deadline`, in processor time, its functions interrupt."""

    def __init__(self, name: str) -> None:
        self.source = source = s2mpj_load(name)
        self.deadline = math.inf
        self.x0, self.bounds = source.x0, Bounds(source.xl, source.xu)
        self.f, self.grad, self.hess = map(self._cached, (source.fun, source.grad, source.hess))
        self.constraints: list[Any] = []
        if source.m_linear_ub:
            self.constraints.append(LinearConstraint(source.aub, -np.inf, source.bub))
        if source.m_linear_eq:
            self.constraints.append(LinearConstraint(source.aeq, source.beq, source.beq))
        if source.m_nonlinear_ub:
            self._add(-np.inf, source.cub, source.jcub, source.hcub)
        if source.m_nonlinear_eq:
            self._add(0.0, source.ceq, source.jceq, source.hceq)

    def _add(self, lower: float, *functions: Callable) -> None:
        fun, jac, hessians = map(self._cached, functions)
        self.constraints.append(
            NonlinearConstraint(fun, lower, 0.0, jac, lambda x, v: np.tensordot(v, hessians(x), 1))
        )

    def _cached(self, function: Callable) -> Callable:
        at = functools.lru_cache(maxsize=8)(lambda point: function(np.array(point)))

        def call(x: np.ndarray) -> Any:
            if time.process_time() > self.deadline:
                raise KeyboardInterrupt
            return np.array(at(tuple(x)))[()]

        return call

    def violation(self, x: np.ndarray) -> float:
        return float(self.source.maxcv(x))

    def stationarity(self, x: np.ndarray) -> float:
        """The least residual of stationarity and complementarity that any multipliers leave.

        Relative to max(1, ‖∇f‖∞).
        """
        p, identity = self.source, np.eye(len(x))
        equal = np.vstack([p.aeq, p.jceq(x).reshape(-1, len(x))])
        normals = np.vstack(
            [p.aub, p.jcub(x).reshape(-1, len(x)), -identity, identity, equal, -equal]
        )
        gaps = [p.aub @ x - p.bub, p.cub(x), p.xl - x, x - p.xu, np.zeros(2 * len(equal))]
        gaps, grad = np.concatenate(gaps), p.grad(x)
        finite = np.isfinite(gaps)
        system = np.vstack([normals[finite].T, np.diag(gaps[finite])])
        target = np.concatenate([-grad, np.zeros(finite.sum())]) / max(1.0, abs(grad).max())
        if not (np.isfinite(system).all() and np.isfinite(target).all()):
            return math.inf
        if finite.any():
            system /= np.linalg.norm(system, axis=0).clip(1e-300)
            target = target - system @ nnls(system, target, maxiter=10_000)[0]
        return float(abs(target).max())
