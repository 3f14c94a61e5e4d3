"""How large to make the next region. The work that the last ones took measures their width."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from gspdom._base import tuning
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._solve.regions.region import Folded

_MOST_WORK_PER_ROW = 1e9


@attrs.define
class RegionSizer:
    """It moves `size`, in whatever unit suits the shape, until a row takes `work_per_row` in work."""

    limits: Limits
    size: float
    work_per_row: float

    def widen(self, factor: float) -> None:
        """Let a row take so many times the work."""
        self.work_per_row = min(self.work_per_row * factor, _MOST_WORK_PER_ROW)

    def run_fold(
        self, rows: int, fold: Callable[[Meter], Folded | Infeasible | Stopped]
    ) -> Folded | Infeasible | Stopped:
        """Fold a region of so many rows, unless it proves far too wide."""
        aim = self.work_per_row * rows + tuning.REGION_WORK
        meter = Meter(self.limits.at_most(tuning.REGION_OVERRUN * aim))
        found = fold(meter)
        factor = 0.7 if isinstance(found, Stopped) else min(1.1, (aim / (meter.work + 1)) ** 0.05)
        self.size = min(max(1, self.size * factor), tuning.LARGEST_REGION)
        return found
