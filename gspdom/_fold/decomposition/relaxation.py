"""One optimum of a wide part, by rounds of the pruned fold.

A rule with an upper bound, such as one-two's, hardly prunes. If it names a `relaxation`, the
vertices in and beside large tables follow that at first. Any that the solution then wrongs is made
exact, and the fold runs again. A solution that wrongs none is optimal, as it is the best of more.
"""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.meter import Meter
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._fold.compiled.dominance import EXACT, RELAXED
from gspdom._fold.compiled.vertex_tables import CLASH
from gspdom._fold.decomposition.domains import feasible_domains
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._fold.decomposition.pruned_fold import cheapest_rows


def optimal_rows(
    decomposed: Decomposed, costs: Array, fines: Array, meter: Meter
) -> Array | Infeasible | Stopped:
    """The row of each piece in an optimal solution. The arguments are as for `cheapest_rows`."""
    core, rows, rule, kind = (
        decomposed.core,
        decomposed.rows,
        decomposed.rule,
        _first_kinds(decomposed),
    )
    for _ in range(tuning.RELAXED_ROUNDS):
        if not kind.any():
            break
        relaxed = feasible_domains(
            core, rows, decomposed.decomposition, decomposed.post_order, rule.kinds, kind
        )
        chosen = cheapest_rows(decomposed, relaxed, costs, fines, meter)
        if isinstance(chosen, Infeasible | Stopped):
            return chosen
        if not _make_wronged_exact(decomposed, final_states(decomposed, chosen), kind):
            return chosen
        if stopped := meter.stop():
            return stopped
    return cheapest_rows(decomposed, decomposed.domains, costs, fines, meter)


def final_states(decomposed: Decomposed, chosen: Array) -> Array:
    """What these rows make of each vertex by the exact rule."""
    ends = decomposed.rows.state[chosen].ravel()
    return decomposed.rule.vertex.merged(len(decomposed.core.name), decomposed.core.vertex, ends)


def _first_kinds(decomposed: Decomposed) -> Array:
    kind = np.full(len(decomposed.core.name), EXACT)
    large = decomposed.domains.entries > tuning.EXACT_ENTRIES
    if len(decomposed.rule.kinds.merge) > RELAXED and large.any():
        kind[
            decomposed.decomposition.vertex[large.repeat(np.diff(decomposed.decomposition.start))]
        ] = RELAXED
        ends = decomposed.core.vertex.reshape(-1, 2)
        kind[ends[kind[ends].any(axis=1)]] = RELAXED
    return kind


def _make_wronged_exact(decomposed: Decomposed, states: Array, kind: Array) -> bool:
    """Whether there are any: vertices that passed for met, and that the exact rule does not."""
    kinds = decomposed.rule.kinds
    passed = kinds.completes[kind, kinds.image[kind, states]] >> kinds.blank & 1
    is_wronged = (states == CLASH) | (passed > decomposed.rule.vertex.closed[states])
    kind[is_wronged] = EXACT
    return bool(is_wronged.any())
