"""Level curves of a distance that is a sum over two coordinates."""

import numpy as np

from optviz.arrays import Array
from optviz.methods.proximal.kernels import Kernel
from optviz.views.geometry import UNIT_CIRCLE

_SIDE = np.concatenate([np.geomspace(1e-13, 0.05, 60), np.geomspace(0.055, 200, 150)])
_LOG_RATIOS = np.concatenate([-_SIDE[::-1], [0.0], _SIDE])


def bregman_balls(kernel: Kernel, centers: Array, radii: Array) -> Array:
    """The curves D(·, center) = radius. A ball that reaches the boundary runs along it."""
    samples = centers[..., None] * np.exp(_LOG_RATIOS)
    return _level_curves(samples, kernel._terms(samples, centers[..., None]), centers, radii)


def reversed_balls(kernel: Kernel, center: Array, through: Array, radii: Array) -> Array:
    """The curves D(center, ·) = radius, one through each point. The center may be on a wall."""
    around = np.maximum(center, kernel._floor)[:, None] * np.exp(_LOG_RATIOS)
    samples = np.stack([np.hstack([around, x[:, None] * np.exp(_LOG_RATIOS)]) for x in through])
    samples = np.sort(samples).clip(kernel._floor)
    terms = kernel._terms(center[:, None], samples)
    return _level_curves(samples, terms, np.tile(center, (len(radii), 1)), radii)


def _level_curves(samples: Array, terms: Array, centers: Array, radii: Array) -> Array:
    """Each coordinate's signed √D is monotone, and in those coordinates the ball is a circle."""
    sizes = np.sqrt(np.nan_to_num(terms, nan=np.inf).clip(0, 1e300))
    roots = np.sign(samples - centers[..., None]) * sizes
    circles = np.sqrt(radii.clip(0))[:, None, None] * UNIT_CIRCLE
    balls = np.empty_like(circles)
    for i, j in np.ndindex(len(centers), 2):
        balls[i, :, j] = np.interp(circles[i, :, j], roots[i, j], samples[i, j])
    return balls
