"""The steps that every question takes on a wide part, before any table is made."""

from __future__ import annotations

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.outcome import Infeasible, Stopped, Why
from gspdom._fold.circuit.minplus import CostTables
from gspdom._fold.compiled.compiled_rule import MOST_SLOTS, CompiledRule
from gspdom._fold.compiled.dominance import EXACT
from gspdom._fold.decomposition.arc_consistency import propagate
from gspdom._fold.decomposition.core import Part, Rows, piece_rows, wide_part
from gspdom._fold.decomposition.domains import Survey, survey
from gspdom._fold.decomposition.elimination import best_plan
from gspdom._fold.decomposition.join import CODE_BITS
from gspdom._fold.decomposition.tree_decomposition import Plan, Walk, walk
from gspdom._graph.forest import Forest


@attrs.frozen(eq=False)
class Wide:
    """A wide part that is ready to be folded. In `survey` every vertex is exact."""

    part: Part
    rows: Rows
    plan: Plan
    walk: Walk
    rule: CompiledRule
    survey: Survey
    width: int


def prepare(
    forest: Forest, cost_tables: CostTables, rule: CompiledRule, may_pay: Array | None
) -> Wide | Infeasible | Stopped:
    """It may be clear already how any fold must end. `cost_tables` has the forest's tables.

    For a late rule, `may_pay` says which vertices may close unmet.
    """
    if not cost_tables.feasible:
        return Infeasible()
    part, kinds = wide_part(forest, may_pay), rule.kinds
    rows = propagate(part, piece_rows(part, cost_tables, rule), kinds)
    if rows is None:
        return Infeasible()
    widest = CODE_BITS // kinds.bits - 1
    if rule.connected:
        widest = min(widest, MOST_SLOTS - 1)
    # Uneven costs and penalties spoil the pruning about as much as one more state does.
    states = kinds.blank + (not cost_tables.costs.are_alike or may_pay is not None)
    plan, width = best_plan(part, widest, states)
    if plan is None:
        estimate = 8 * max(2, kinds.blank) ** (min(width, 100) + 1)
        return Stopped(Why.WIDTH, f"past width {widest}", width, estimate)
    order, exact = walk(part, plan), np.full(len(part.name), EXACT)
    return Wide(part, rows, plan, order, rule, survey(part, rows, plan, order, kinds, exact), width)
