"""One optimum of a graph with a wide part, by rounds of the pruned fold.

A rule with an upper bound, such as one-two's, hardly prunes. If it names a `relaxation`, the
vertices in and beside large tables follow that at first. Any that the solution then wrongs is made
exact, and the fold runs again. A solution that wrongs none is optimal, as it is the best of more.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from gspdom._compile.kinds import EXACT, RELAXED
from gspdom._compile.rule import CompiledRule
from gspdom._compile.vertex import CLASH
from gspdom._fold.minplus import Optima, minimize, trace
from gspdom._kernel import Array, Kernel
from gspdom._wide.budget import Limits
from gspdom._wide.full import with_joins
from gspdom._wide.limbs import for_kernels
from gspdom._wide.part import Part, row_costs
from gspdom._wide.prepare import Wide
from gspdom._wide.pruned import cheapest_rows, most_bytes
from gspdom._wide.survey import survey

_SMALL = 500  # entries that a table may have at most, for its terminals to start out exact
_ROUNDS = 20  # after which every vertex is exact


def pruned_labels(wide: Wide, optima: Optima, rule: CompiledRule, limits: Limits) -> Array | None:
    """The label of every vertex of the graph, or None if there is no solution."""
    part, rows, tables = wide.part, wide.rows, rule.vertex
    if rule.connected:  # Pruning looks at one terminal at a time, and so cannot serve it.
        whole = minimize(with_joins(optima.circuit, wide, rule, limits), optima.costs, optima)
        return trace(whole)[0] if whole.feasible else None
    spend = limits.meter(wide.width, most_bytes(wide))
    costs = for_kernels(row_costs(part, rows, optima, rule), optima.costs.top, wide.survey)
    kind = _first_kinds(wide)
    for done in count(1):
        relaxed = kind.any()
        found = (
            survey(part, rows, wide.plan, wide.walk, wide.kinds, kind) if relaxed else wide.survey
        )
        chosen = cheapest_rows(wide, found, costs, spend)
        if chosen is None:
            return None
        states = rows.state[chosen].ravel()
        arguments = part, states, tables.merge, tables.closed, kind
        if not (relaxed and _make_wronged_exact(*arguments, work=len(states))):
            break
        if done == _ROUNDS:
            kind.fill(EXACT)
    wanted = np.append(part.step, optima.circuit.root), np.append(rows.entry[chosen], 0)
    labels, _ = trace(optima, wanted=wanted)
    labels[part.name[part.vertex]] = tables.label[states]
    return labels


def _first_kinds(wide: Wide) -> Array:
    kind = np.full(len(wide.part.name), EXACT)
    large = wide.survey.entries > _SMALL
    if len(wide.kinds.merge) > RELAXED and large.any():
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
