"""Neighborhoods of the central path: limits on v = xs/µ, where µ = xᵀs/n."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from optviz import arguments
from optviz.arrays import Array, norm
from optviz.linalg.orthant import downward_roots, ratio_test
from optviz.text import short

# A step that ends on the edge may end this far beyond it.
ROUNDOFF = 1e-12


def centrality(x: Array, s: Array) -> Array:
    products = x * s
    return products * (len(x) / products.sum()) if len(x) else products


def product_polynomials(x: Array, s: Array, dx: Array, ds: Array) -> Array:
    """The coefficients of 1, α and α² in (x + α dx)(s + α ds), in units of today's µ."""
    return np.array([x * s, x * ds + s * dx, dx * ds]) * (len(x) / (x @ s))


class Neighborhood:
    def contains(self, x: ArrayLike, s: ArrayLike) -> bool:
        """Whether x, s > 0 and their products are as even as the neighborhood asks."""
        x = arguments.vector("x", x)
        return self._holds(x, arguments.vector("s", s, len(x)))

    def max_step(self, x: ArrayLike, s: ArrayLike, dx: ArrayLike, ds: ArrayLike) -> float:
        """The largest α for which the whole segment to (x + α dx, s + α ds) stays inside.

        It may exceed 1, and is infinite if the ray never leaves.
        """
        x = arguments.vector("x", x)
        s, dx, ds = (arguments.vector(*one, len(x)) for one in [("s", s), ("dx", dx), ("ds", ds)])
        if not self._holds(x, s):
            raise ValueError(f"(x, s) is not in {self}, so no step from it stays inside")
        return self._longest(x, s, dx, ds)

    def _holds(self, x: Array, s: Array) -> bool:
        return bool((x > 0).all() and (s > 0).all() and self._excess(centrality(x, s)) <= ROUNDOFF)

    def _longest(self, x: Array, s: Array, dx: Array, ds: Array) -> float:
        if not len(x):
            return math.inf
        wall = min(ratio_test(x, dx), ratio_test(s, ds))
        alpha = min(self._first_exit(product_polynomials(x, s, dx, ds)), wall)
        # Where µ all but vanishes, round-off in the root is enough to land outside.
        retreat = 2.0**-52
        while 0 < alpha < math.inf and not self._holds(x + alpha * dx, s + alpha * ds):
            alpha, retreat = alpha * (1 - retreat), min(4 * retreat, 1.0)
        return alpha

    def _excess(self, v: Array) -> float:
        """How far v is outside; not positive if it is inside."""
        low, high = self._limits
        return max(low - v.min(initial=1), v.max(initial=1) - high)

    @property
    def _limits(self) -> tuple[float, float]:
        """The range that no vⱼ leaves."""
        raise NotImplementedError

    def _margins(self, products: Array) -> Array:
        """Quadratics in α that are all ≥ 0 exactly inside."""
        low, high = self._limits
        mu = products.mean(axis=1, keepdims=True)
        below = products - low * mu
        return below if high == math.inf else np.hstack([below, high * mu - products])

    def _first_exit(self, products: Array) -> float:
        constant, linear, square = self._margins(products)
        roots = downward_roots(constant.clip(0), linear, square)
        return float(roots.min(initial=math.inf, where=roots >= 0)) + 0.0


@dataclass(frozen=True, repr=False)
class _Theta(Neighborhood):
    theta: float = 0.5

    def __post_init__(self) -> None:
        arguments.number("theta", self.theta, above=0, below=1)

    @property
    def _limits(self) -> tuple[float, float]:
        return 1 - self.theta, 1 + self.theta


@dataclass(frozen=True, repr=False)
class _Gamma(Neighborhood):
    gamma: float = 0.001

    def __post_init__(self) -> None:
        arguments.number("gamma", self.gamma, above=0, below=1)


class N2(_Theta):
    """‖v − e‖₂ ≤ θ: the narrow neighborhood of short-step methods."""

    def __repr__(self) -> str:
        return f"N2({short(self.theta)})"

    def _excess(self, v: Array) -> float:
        return norm(v - 1) - self.theta

    def _first_exit(self, products: Array) -> float:
        """The first stretch on which the quartic θ²µ² − ‖xs − µe‖² is negative begins there."""
        mu = products.mean(axis=1)
        spread = products - mu[:, None]
        gram = self.theta**2 * np.outer(mu, mu) - spread @ spread.T
        quartic = np.array([np.fliplr(gram).trace(k) for k in range(-2, 3)])
        quartic[-1] = max(quartic[-1], 0.0)

        def outside(alpha: float) -> bool:
            powers = np.array([1, alpha, alpha * alpha])
            return norm(powers @ spread) > self.theta * (powers @ mu)

        # Nearly real roots count too, and so do µ's: a cut too many only costs an evaluation.
        roots = np.concatenate([np.roots(quartic), np.roots(mu[::-1])]).real
        cuts = [0.0, *np.unique(roots[roots > 0]).tolist()]
        inside = 0.0
        for probe in [*((a + b) / 2 for a, b in itertools.pairwise(cuts)), 2 * cuts[-1] + 1]:
            if outside(probe):
                # The quartic's own roots lose digits as µ vanishes; bisection does not.
                while probe - inside > 1e-15 * probe + 1e-30:
                    middle = (inside + probe) / 2
                    inside, probe = (inside, middle) if outside(middle) else (middle, probe)
                return inside
            inside = probe
        return math.inf


class Ninf(_Theta):
    """‖v − e‖∞ ≤ θ: every product within a factor 1 ± θ of µ."""

    def __repr__(self) -> str:
        return f"N∞({short(self.theta)})"


class NminusInf(_Gamma):
    """v ≥ γe: the wide neighborhood, which only keeps products from getting too small."""

    def __repr__(self) -> str:
        return f"N−∞({short(self.gamma)})"

    @property
    def _limits(self) -> tuple[float, float]:
        return self.gamma, math.inf


class Nsymmetric(_Gamma):
    """γe ≤ v ≤ e/γ: the wide neighborhood, with a limit on large products as well."""

    def __repr__(self) -> str:
        return f"Nsym({short(self.gamma)})"

    @property
    def _limits(self) -> tuple[float, float]:
        return self.gamma, 1 / self.gamma
