"""Fletcher and Leyffer's filter: pairs (infeasibility, value) that later points have to beat."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Filter:
    corners: tuple[tuple[float, float], ...] = ()

    def allows(self, infeasibility: float, value: float) -> bool:
        """Better than each corner in at least one of the two. NaN is not."""
        return all(infeasibility < h or value < f for h, f in self.corners)

    def with_pair(self, infeasibility: float, value: float, margin: float) -> "Filter":
        """Also forbid what is not better than this pair by `margin` times its infeasibility."""
        corner = ((1 - margin) * infeasibility, value - margin * infeasibility)
        kept = (old for old in self.corners if old[0] < corner[0] or old[1] < corner[1])
        return Filter(tuple(sorted((*kept, corner))))
