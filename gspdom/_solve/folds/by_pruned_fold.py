"""One optimum of a graph with a wide part: the pruned fold, between the forest's two passes."""

from __future__ import annotations

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._fold.circuit.limbs import for_kernels
from gspdom._fold.circuit.minplus import trace_back
from gspdom._fold.decomposition.core import row_costs
from gspdom._fold.decomposition.prepare import Wide
from gspdom._fold.decomposition.pruned_fold import most_bytes
from gspdom._fold.decomposition.relaxation import final_states, optimal_rows
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """For a graph with a wide part, and a rule that asks for nothing to be connected."""
    if not isinstance(wide := job.wide, Wide):
        return wide
    estimate = most_bytes(wide)
    meter = Meter(limits.for_fold(estimate))
    chosen = meter.stop() or optimal_rows(wide, *_costs(job, wide), meter)
    if isinstance(chosen, Stopped):
        return chosen._replace(width=wide.width, estimate=estimate)
    if isinstance(chosen, Infeasible):
        return chosen
    part, rows = wide.part, wide.rows
    wanted = np.append(part.step, job.circuit.root), np.append(rows.entry[chosen], 0)
    labels, _ = trace_back(job.cost_tables, wanted=wanted)
    labels[part.name] = wide.rule.vertex.label[final_states(wide, chosen)]
    return Solved(labels)


def _costs(job: Job, wide: Wide) -> tuple[Array, Array]:
    """Those of the rows; and for a late rule the penalties, which wait until a vertex closes."""
    own = job.costs.table
    fines = own[:0, 0]
    if job.is_late:
        request = job.request
        own = attrs.evolve(request, pins=None).costs().table.astype(own.dtype)
        fines = request.fines()[wide.part.name].astype(object) * request.worth.scale
    rows = row_costs(wide.part, wide.rows, job.cost_tables, wide.rule, own)
    both = np.concatenate([rows, fines.astype(own.dtype)])
    both = for_kernels(
        both, job.costs.infinity, len(wide.survey.transitions) + len(fines), job.transitions
    )
    return both[: len(rows)], both[len(rows) :]
