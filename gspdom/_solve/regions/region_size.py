"""How large to make the next region. The work that the last ones took measures their width."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from gspdom._base import tuning
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._solve.regions.region import Folded

_MOST_EFFORT = 1e9


@attrs.define
class Gauge:
    """It moves `size`, in whatever unit suits the shape, until a row takes `effort` in work."""

    limits: Limits
    size: float
    effort: float

    def widen(self, factor: float) -> None:
        """Let a row take so many times the work."""
        self.effort = min(self.effort * factor, _MOST_EFFORT)

    def tried(
        self, rows: int, fold: Callable[[Meter], Folded | Infeasible | Stopped]
    ) -> Folded | Infeasible | Stopped:
        """Fold a region of so many rows, unless it proves far too wide."""
        aim = self.effort * rows + tuning.REGION_WORK
        meter = Meter(self.limits.at_most(tuning.REGION_PATIENCE * aim))
        found = fold(meter)
        factor = 0.7 if isinstance(found, Stopped) else min(1.1, (aim / (meter.work + 1)) ** 0.05)
        self.size = min(max(1, self.size * factor), tuning.LARGEST_REGION)
        return found
