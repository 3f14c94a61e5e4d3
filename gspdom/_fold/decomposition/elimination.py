"""Choose a tree decomposition for a core, by trying up to three elimination orders.

They are the min-fill heuristic, the graph's own numbering, and a sweep with a small frontier. The
decomposition of least *width* wins, which is one less than the size of its largest bag. Two of the
same width may differ a hundredfold in the size of their tables, so if the fold looks costly, the
winner is then improved by simulated annealing.
"""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._fold.decomposition.anneal import annealed
from gspdom._fold.decomposition.core import Core
from gspdom._fold.decomposition.frontier import frontier_order
from gspdom._fold.decomposition.min_fill import min_fill
from gspdom._fold.decomposition.tree_decomposition import Decomposition, decompose


def best_decomposition(core: Core, widest: int, states: int) -> tuple[Decomposition | None, int]:
    """The best decomposition found that is no wider than `widest`, and its width.

    If none is found, returns None and the width at which the search gave up. `states` is the number
    of states of a vertex, and decides only how much effort the search is worth.
    """
    degree = core.first[1:] - core.first[:-1]
    least = max(int(degree.min()), len(core.step) // len(degree))
    if least > widest:  # No order is narrower than this.
        return None, least
    may_anneal = len(degree) > tuning.SEARCH_VERTICES  # A smaller graph may need no fold at all.
    reach = widest  # Min-fill may go past `widest`, if annealing could bring the width back.
    if may_anneal and len(degree) <= tuning.ANNEAL_REACH_VERTICES:
        reach = int(tuning.ANNEAL_REACH * widest)
    order, width = min_fill(core, reach)
    best = (width <= reach and decompose(core, order, width)) or (None, width)
    if best[1] > tuning.NARROW:
        best = decompose(core, np.arange(len(degree)), min(best[1] - 1, widest)) or best
        limit = min(best[1] - 1, widest)
        if (swept := frontier_order(core, limit)) is not None:
            best = decompose(core, swept, limit) or best
    tree, width = best
    if tree and may_anneal and states ** (width + 1) >= tuning.ANNEAL_CODES:
        tree, width = annealed(core, tree, width, min(width, widest), states) or best
    return tree if width <= widest else None, width
