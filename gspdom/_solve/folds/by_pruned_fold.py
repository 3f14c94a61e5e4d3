"""The method "pruned": dynamic programming over a tree decomposition, with dominance pruning.

It takes a job whose graph has a core, and gives an optimum. The cost tables of the series-parallel
pieces price the core's edges. The pruned fold chooses a *row*, which is a pair of terminal states,
for each of those pieces, and a traceback from the rows labels the vertices inside them.
"""

from __future__ import annotations

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._fold.circuit.limbs import for_kernels
from gspdom._fold.circuit.minplus import trace_back
from gspdom._fold.decomposition.core import row_costs
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._fold.decomposition.pruned_fold import most_bytes
from gspdom._fold.decomposition.relaxation import final_states, optimal_rows
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """Solve a job whose graph has a core, and whose rule asks for nothing to be connected."""
    if not isinstance(decomposed := job.decomposed, Decomposed):
        return decomposed
    estimate = most_bytes(decomposed)
    meter = Meter(limits.for_fold(estimate))
    chosen = meter.stop() or optimal_rows(decomposed, *_costs(job, decomposed), meter)
    if isinstance(chosen, Stopped):
        return chosen._replace(width=decomposed.width, estimate=estimate)
    if isinstance(chosen, Infeasible):
        return chosen
    core, rows = decomposed.core, decomposed.rows
    wanted = np.append(core.step, job.circuit.root), np.append(rows.entry[chosen], 0)
    labels, _ = trace_back(job.cost_tables, wanted=wanted)
    labels[core.name] = decomposed.rule.vertex.label[final_states(decomposed, chosen)]
    return Solved(labels)


def _costs(job: Job, decomposed: Decomposed) -> tuple[Array, Array]:
    """The cost of each row, and the penalty of each vertex of the core, in a type for kernels.

    The penalties are empty unless they are deferred until a vertex closes.
    """
    core, own = decomposed.core, job.costs.table
    penalty_units = own[:0, 0]
    if job.defers_penalties:
        request = job.request
        own = attrs.evolve(request, pins=None).costs().table.astype(own.dtype)
        units = request.penalty_units()[core.name].astype(object)
        penalty_units = units * request.label_values.scale
    rows = row_costs(core, decomposed.rows, job.cost_tables, decomposed.rule, own)
    both = np.concatenate([rows, penalty_units.astype(own.dtype)])
    terms = len(decomposed.domains.transitions) + len(penalty_units)
    both = for_kernels(both, job.costs.infinity, terms, job.transitions)
    return both[: len(rows)], both[len(rows) :]
