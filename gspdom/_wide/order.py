"""The narrowest of three elimination orders: least fill, the graph's own, and a moving front.

An order's *width* is one less than the most terminals that meet in any of its joins.
"""

from __future__ import annotations

import numpy as np

from gspdom import _tuning as tuning
from gspdom._wide.front import front_order
from gspdom._wide.min_fill import min_fill
from gspdom._wide.part import Part
from gspdom._wide.plan import Plan, plan_for


def best_plan(part: Part, widest: int) -> tuple[Plan | None, int]:
    """The plan and its width; or None, and the width at which the search gave up."""
    degree = part.first[1:] - part.first[:-1]
    least = max(int(degree.min()), len(part.step) // len(degree))
    if least > widest:  # No order is narrower than this.
        return None, least
    order, width = min_fill(part, widest)
    best = (width <= widest and plan_for(part, order, width)) or (None, width)
    if best[1] > tuning.NARROW:
        best = plan_for(part, np.arange(len(degree)), min(best[1] - 1, widest)) or best
        limit = min(best[1] - 1, widest)
        if (swept := front_order(part, limit)) is not None:
            best = plan_for(part, swept, limit) or best
    return best
