"""One optimum of a graph with a wide part, by rounds of the pruned fold.

A rule with an upper bound, such as one-two's, hardly prunes. If it names a `relaxation`, the
vertices in and beside large tables follow that at first. Any that the solution then wrongs is made
exact, and the fold runs again. A solution that wrongs none is optimal, as it is the best of more.
"""

from __future__ import annotations

import attrs
import numpy as np

from gspdom import _tuning as tuning
from gspdom._compile.kinds import EXACT, RELAXED
from gspdom._compile.vertex import CLASH
from gspdom._fold.limbs import for_kernels
from gspdom._fold.minplus import trace
from gspdom._kernel import Array, Kernel
from gspdom._meter import Limits, Meter
from gspdom._methods.job import Job
from gspdom._outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._wide.part import row_costs
from gspdom._wide.prepare import Wide
from gspdom._wide.pruned import cheapest_rows, most_bytes
from gspdom._wide.survey import survey


def solve(job: Job, limits: Limits) -> Outcome:
    """For a graph with a wide part, and a rule that asks for nothing to be connected."""
    if not isinstance(wide := job.wide, Wide):
        return wide
    estimate = most_bytes(wide)
    meter = Meter(limits.for_fold(estimate))
    chosen = meter.stop() or _rounds(job, wide, meter)
    if isinstance(chosen, Stopped):
        return chosen._replace(width=wide.width, estimate=estimate)
    if isinstance(chosen, Infeasible):
        return chosen
    part, rows = wide.part, wide.rows
    wanted = np.append(part.step, job.circuit.root), np.append(rows.entry[chosen], 0)
    labels, _ = trace(job.optima, wanted=wanted)
    labels[part.name] = wide.rule.vertex.label[_final_states(wide, chosen)]
    return Solved(labels)


def _rounds(job: Job, wide: Wide, meter: Meter) -> Array | Infeasible | Stopped:
    """The row of each piece in an optimal solution."""
    part, rows, rule, kind = wide.part, wide.rows, wide.rule, _first_kinds(wide)
    costs, fines = _costs(job, wide)
    for _ in range(tuning.RELAXED_ROUNDS):
        if not kind.any():
            break
        relaxed = survey(part, rows, wide.plan, wide.walk, rule.kinds, kind)
        chosen = cheapest_rows(wide, relaxed, costs, fines, meter)
        if isinstance(chosen, Infeasible | Stopped):
            return chosen
        if not _make_wronged_exact(wide, _final_states(wide, chosen), kind):
            return chosen
        if stopped := meter.stop():
            return stopped
    return cheapest_rows(wide, wide.survey, costs, fines, meter)


def _first_kinds(wide: Wide) -> Array:
    kind = np.full(len(wide.part.name), EXACT)
    large = wide.survey.entries > tuning.EXACT_ENTRIES
    if len(wide.rule.kinds.merge) > RELAXED and large.any():
        kind[wide.plan.vertex[large.repeat(np.diff(wide.plan.start))]] = RELAXED
        ends = wide.part.vertex.reshape(-1, 2)
        kind[ends[kind[ends].any(axis=1)]] = RELAXED
    return kind


def _costs(job: Job, wide: Wide) -> tuple[Array, Array]:
    """Those of the rows; and for a late rule the penalties, which wait until a vertex closes."""
    own = job.costs.table
    fines = own[:0, 0]
    if job.is_late:
        request = job.request
        own = attrs.evolve(request, pins=None).costs().table.astype(own.dtype)
        fines = request.fines()[wide.part.name].astype(object) * request.worth.scale
    rows = row_costs(wide.part, wide.rows, job.optima, wide.rule, own)
    both = np.concatenate([rows, fines.astype(own.dtype)])
    both = for_kernels(both, job.costs.top, len(wide.survey.moves) + len(fines), job.moves)
    return both[: len(rows)], both[len(rows) :]


def _make_wronged_exact(wide: Wide, states: Array, kind: Array) -> bool:
    """Whether there are any: vertices that passed for met, and that the exact rule does not."""
    kinds = wide.rule.kinds
    passed = kinds.completes[kind, kinds.image[kind, states]] >> kinds.blank & 1
    is_wronged = (states == CLASH) | (passed > wide.rule.vertex.closed[states])
    kind[is_wronged] = EXACT
    return bool(is_wronged.any())


def _final_states(wide: Wide, chosen: Array) -> Array:
    """What these rows make of each vertex by the exact rule."""
    final, ends = np.full(len(wide.part.name), wide.rule.vertex.blank), wide.rows.state[chosen]
    _merge(wide.part.vertex, ends.ravel(), wide.rule.vertex.merge, final, work=ends.size)
    return final


@Kernel
def _merge(vertex: Array, states: Array, merge: Array, final: Array) -> None:
    for end in range(len(vertex)):
        if final[vertex[end]] != CLASH:
            final[vertex[end]] = merge[final[vertex[end]], states[end]]
