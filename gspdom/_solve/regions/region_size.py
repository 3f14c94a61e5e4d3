"""A feedback controller for the size of regions.

The work that each fold took goes in, and the size for the next region comes out. Work measures
width, so regions grow where the graph is narrow and shrink where it is wide.
"""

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
    """Adjusts `size` until the fold of a region takes about `work_per_row` for each of its rows.

    A row is a pair that one edge may take. `size` counts layers for a band, and else ends of edges.
    """

    limits: Limits
    size: float
    work_per_row: float

    def widen(self, factor: float) -> None:
        """Multiply the work that a row may take by `factor`, so that the regions grow."""
        self.work_per_row = min(self.work_per_row * factor, _MOST_WORK_PER_ROW)

    def run_fold(
        self, rows: int, fold: Callable[[Meter], Folded | Infeasible | Stopped]
    ) -> Folded | Infeasible | Stopped:
        """Run the `fold` of a region that has this many `rows`, and adjust `size` by its work.

        The fold is stopped if it takes far more work than it should.
        """
        aim = self.work_per_row * rows + tuning.REGION_WORK
        meter = Meter(self.limits.cap_work(tuning.REGION_OVERRUN * aim))
        found = fold(meter)
        factor = 0.7 if isinstance(found, Stopped) else min(1.1, (aim / (meter.work + 1)) ** 0.05)
        self.size = min(max(1, self.size * factor), tuning.LARGEST_REGION)
        return found
