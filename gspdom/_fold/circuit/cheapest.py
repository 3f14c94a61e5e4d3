"""One cheapest solution on a forest, by whichever min-plus fold suits its size and its costs.

`minplus.py` serves any circuit. `memoised.py` and `long_costs.py` are quicker on long ones with
certain costs. All three take the first of equal transitions, and so give the same solution.
"""

from __future__ import annotations

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._fold.circuit import long_costs, memoised
from gspdom._fold.circuit.minplus import Costs, minimize, trace_back
from gspdom._fold.circuit.wiring import totals, wire
from gspdom._fold.compiled.transitions import TransitionTables
from gspdom._graph.forest import Forest


def cheapest(
    forest: Forest, operations: TransitionTables, vertex_count: int, costs: Costs
) -> tuple[Array, Array]:
    """Whether each series-parallel component has a solution, and the labels of those that do.

    The components are those of `forest.components`, and then the isolated vertices. A vertex in
    none with a solution gets label 0. If the costs are alike, those of one vertex are enough.
    """
    is_long, steps = costs.table.dtype.hasobject, totals(forest)
    is_many = len(forest.nodes.kind) + len(steps) >= tuning.MEMOISED_STEPS
    if costs.are_alike and not is_long and is_many:
        circuit = wire(forest, operations, vertex_count, has_offsets=False)
        return memoised.cheapest(circuit, costs, steps)
    circuit, costs = wire(forest, operations, vertex_count), costs.for_size(vertex_count)
    is_large = circuit.transition_count > tuning.LONG_TRANSITIONS
    if is_long and is_large and int(costs.infinity).bit_length() <= tuning.LONGEST_COST:
        return long_costs.cheapest(circuit, costs, steps)
    cost_tables = minimize(circuit, costs)
    is_feasible = cost_tables.best[circuit.offset[steps]] < costs.infinity
    return is_feasible, trace_back(cost_tables, wanted=(steps[is_feasible], 0))[0]
