"""A solution's extended labels go in, and come out with no penalty paid by a vertex that is met.

An extended label that is not strict allows its vertex to be unmet, and pays the penalty, even if
the vertex is met after all. An optimum does that only where the penalty is 0, but a solution that
is not optimal may do it anywhere. Such vertices get a strict label here, so that those which still
pay are exactly `Solution.unmet`.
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
    """Drops the needless penalties from solutions of one request.

    `problem` is the one that the caller gave, and not its prize-collecting form.
    """

    request: Request[Any]
    problem: CompiledProblem

    def __call__(self, found: Array, gap: int) -> tuple[Array, int]:
        """The labels `found` without needless penalties, and `gap` less what that saves."""
        request, extended = self.request, self.request.extended
        paying, penalty_units = request.paying(found), request.penalty_units()
        if extended is None or not len(paying) or (penalty_units[paying].all() and not gap):
            return found, gap
        deferred = self.problem.prize_collecting.for_graph(request.graph).deferred
        corrected = (
            self._by_tables(found, extended, deferred.rule.vertex)
            if deferred
            else self._by_definition(found, extended)
        )
        needless, found = paying[np.take(extended.is_strict, corrected[paying])], found.copy()
        found[needless] = corrected[needless]
        return found, max(0, gap - request.label_values.scale * int(penalty_units[needless].sum()))

    def _by_tables(self, found: Array, extended: ExtendedLabels, deferred: VertexTables) -> Array:
        """The extended label with which each vertex closes under the deferred-penalty rule.

        That label is strict exactly if the vertex is met. `deferred` has the rule's tables.
        """
        plain_starts = np.take(extended.label, deferred.start_label)
        start = plain_starts.searchsorted(np.take(extended.label, found))
        gives = np.zeros((len(deferred.start_label),) * 2, np.int64)
        for u, v, _, own, _ in deferred.edges:
            gives[u, v] = own
        state = np.full(len(found), deferred.identity)
        tails, heads = self._edges
        _merge_edge_states(
            tails, heads, start, gives, deferred.merge, state, microseconds=len(tails)
        )
        is_isolated = state == deferred.identity
        return np.where(is_isolated, np.take(deferred.start_label, start), deferred.label[state])

    def _by_definition(self, found: Array, extended: ExtendedLabels) -> Array:
        """A strict label for each vertex that the plugin finds met, and `found` for the others."""
        labels = dict(zip(self._networkx, np.take(extended.label, found).tolist(), strict=True))
        unmet = unmet_by_definition(self.problem.plugin, self._networkx, labels)
        strict = {k: i for i, k in enumerate(extended.label) if extended.is_strict[i]}
        pairs = zip(labels.items(), found.tolist(), strict=True)
        return np.array([own if v in unmet else strict.get(k, own) for (v, k), own in pairs])

    @cached_property
    def _networkx(self) -> Any:
        return self.request.graph.to_networkx()

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        return self.request.graph.simple_edges()


@Kernel
def _merge_edge_states(
    tails: Array, heads: Array, start: Array, gives: Array, merge: Array, state: Array
) -> None:
    """Merge into `state[v]` the state that each edge at `v` gives it, for every vertex `v`.

    `gives[a, b]` is the state that an edge gives an end with start state `a`, if the other end has
    start state `b`.
    """
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        state[u] = merge[state[u], gives[start[u], start[v]]]
        state[v] = merge[state[v], gives[start[v], start[u]]]
