"""The steps that every question takes on a wide part, before any table is made."""

from __future__ import annotations

import attrs
import numpy as np

from gspdom._compile.kinds import EXACT, Kinds
from gspdom._compile.rule import MOST_SLOTS, CompiledRule
from gspdom._fold.minplus import Optima
from gspdom._graph.forest import Forest
from gspdom._wide.budget import Limits
from gspdom._wide.join import CODE_BITS
from gspdom._wide.order import best_plan
from gspdom._wide.part import Part, Rows, piece_rows, wide_part
from gspdom._wide.plan import Plan, Walk, walk
from gspdom._wide.propagate import propagate
from gspdom._wide.survey import Survey, survey


@attrs.frozen(eq=False)
class Wide:
    """A wide part that is ready to be folded. In `survey` every vertex is exact."""

    part: Part
    rows: Rows
    plan: Plan
    walk: Walk
    kinds: Kinds
    survey: Survey
    width: int


def prepare(forest: Forest, optima: Optima, rule: CompiledRule, limits: Limits) -> Wide | None:
    """None if it is already clear that there is no solution. `optima` has the forest's tables."""
    if not optima.feasible:
        return None
    part, kinds = wide_part(forest), rule.kinds
    rows = propagate(part, piece_rows(part, optima, rule), kinds)
    if rows is None:
        return None
    widest = CODE_BITS // kinds.bits - 1
    if rule.connected:
        widest = min(widest, MOST_SLOTS - 1)
    plan, width = best_plan(part, widest)
    if plan is None:
        raise limits.past_any_budget(width, widest, kinds.blank)
    order, exact = walk(part, plan), np.full(len(part.name), EXACT)
    return Wide(
        part, rows, plan, order, kinds, survey(part, rows, plan, order, kinds, exact), width
    )
