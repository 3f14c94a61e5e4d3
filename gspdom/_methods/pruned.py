"""One optimum of a graph with a wide part, by rounds of the pruned fold.

A rule with an upper bound, such as one-two's, hardly prunes. If it names a `relaxation`, the
vertices in and beside large tables follow that at first. Any that the solution then wrongs is made
exact, and the fold runs again. A solution that wrongs none is optimal, as it is the best of more.
"""

from __future__ import annotations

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
from gspdom._wide.part import Part, row_costs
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
    labels[part.name[part.vertex]] = wide.rule.vertex.label[rows.state[chosen].ravel()]
    return Solved(labels)


def _rounds(job: Job, wide: Wide, meter: Meter) -> Array | Infeasible | Stopped:
    """The row of each piece in an optimal solution."""
    part, rows, rule, kind = wide.part, wide.rows, wide.rule, _first_kinds(wide)
    costs = for_kernels(
        row_costs(part, rows, job.optima, rule), job.costs.top, len(wide.survey.moves), job.moves
    )
    for _ in range(tuning.RELAXED_ROUNDS):
        if not kind.any():
            break
        relaxed = survey(part, rows, wide.plan, wide.walk, rule.kinds, kind)
        chosen = cheapest_rows(wide, relaxed, costs, meter)
        if isinstance(chosen, Infeasible | Stopped):
            return chosen
        states, exact = rows.state[chosen].ravel(), rule.vertex
        if not _make_wronged_exact(part, states, exact.merge, exact.closed, kind, work=len(states)):
            return chosen
        if stopped := meter.stop():
            return stopped
    return cheapest_rows(wide, wide.survey, costs, meter)


def _first_kinds(wide: Wide) -> Array:
    kind = np.full(len(wide.part.name), EXACT)
    large = wide.survey.entries > tuning.EXACT_ENTRIES
    if len(wide.rule.kinds.merge) > RELAXED and large.any():
        kind[wide.plan.vertex[large.repeat(np.diff(wide.plan.start))]] = RELAXED
        ends = wide.part.vertex.reshape(-1, 2)
        kind[ends[kind[ends].any(axis=1)]] = RELAXED
    return kind


@Kernel
def _make_wronged_exact(part: Part, states: Array, merge: Array, closed: Array, kind: Array) -> int:
    """Return how many vertices the exact rule does not leave content."""
    wronged = 0
    for v in range(len(kind)):
        state = len(closed) - 1
        for i in range(part.first[v], part.first[v + 1]):
            if state != CLASH:
                state = merge[state, states[part.around[i]]]
        if state == CLASH or not closed[state]:
            kind[v], wronged = EXACT, wronged + 1
    return wronged
