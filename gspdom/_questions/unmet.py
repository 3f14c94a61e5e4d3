"""Take back the waivers of vertices that are met after all, so that those left are the unmet.

An optimum buys no needless waiver at a price. It may take one that is free, and a solution that is
not optimal may have any.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._fold.compiled.vertex_tables import VertexTables
from gspdom._problem.extended_labels import ExtendedLabels
from gspdom._problem.prize_collecting import unmet_by_definition
from gspdom._request.request import Request


@attrs.frozen(eq=False)
class NeedlessPenalties:
    """For the solutions of one request. `problem` is the one that the caller gave."""

    request: Request[Any]
    problem: CompiledProblem

    def __call__(self, found: Array, gap: int) -> tuple[Array, int]:
        """The solution without needless waivers, and what is left of its gap."""
        request, extended = self.request, self.request.extended
        paying, penalty_units = request.paying(found), request.penalty_units()
        if extended is None or not len(paying) or (penalty_units[paying].all() and not gap):
            return found, gap
        deferred = self.problem.prize_collecting.for_graph(request.graph).deferred
        judged = (
            self._by_tables(found, extended, deferred.rule.vertex)
            if deferred
            else self._by_definition(found, extended)
        )
        needless, found = paying[np.take(extended.is_strict, judged[paying])], found.copy()
        found[needless] = judged[needless]
        return found, max(0, gap - request.label_values.scale * int(penalty_units[needless].sum()))

    def _by_tables(self, found: Array, extended: ExtendedLabels, deferred: VertexTables) -> Array:
        """The mark that each vertex closes with in the late problem."""
        start = np.take(extended.label, deferred.start_label).searchsorted(
            np.take(extended.label, found)
        )
        gives = np.zeros((len(deferred.start_label),) * 2, np.int64)
        for u, v, _, own, _ in deferred.edges:
            gives[u, v] = own
        state = np.full(len(found), deferred.identity)
        _hear(*self._edges, start, gives, deferred.merge, state, work=len(self._edges[0]))
        return np.where(
            state == deferred.identity, np.take(deferred.start_label, start), deferred.label[state]
        )

    def _by_definition(self, found: Array, extended: ExtendedLabels) -> Array:
        """A strict mark for each vertex that is met, and its own for any other."""
        labels = dict(zip(self._networkx, np.take(extended.label, found).tolist(), strict=True))
        unmet = unmet_by_definition(self.problem.plugin, self._networkx, labels)
        strict = {k: mark for mark, k in enumerate(extended.label) if extended.is_strict[mark]}
        pairs = zip(labels.items(), found.tolist(), strict=True)
        return np.array([own if v in unmet else strict.get(k, own) for (v, k), own in pairs])

    @cached_property
    def _networkx(self) -> Any:
        return self.request.graph.to_networkx()

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        return self.request.graph.simple_edges()


@Kernel
def _hear(
    tails: Array, heads: Array, start: Array, gives: Array, merge: Array, state: Array
) -> None:
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        state[u] = merge[state[u], gives[start[u], start[v]]]
        state[v] = merge[state[v], gives[start[v], start[u]]]
