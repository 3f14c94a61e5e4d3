"""A vertex rule as arrays, with as few states as will do.

A tabulated rule goes in, and its `VertexTables` come out. The states are minimised as those of a
finite automaton are (Myhill-Nerode equivalence). Two become one if they have the same label, and
close with the same label after the same merges. A state that can never close is dropped.

A state *completes* another if a vertex is met once the two are merged. States that are linked by
merging form a *compatibility class*: domination has two, the chosen and the unchosen.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import networkx as nx
import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._problem.refinement import classify, firsts
from gspdom._problem.tabulated import TabulatedRule

INCOMPATIBLE = -1  # in place of a state, where a merge fails or the vertex can never close


@attrs.frozen(eq=False)
class VertexTables:
    """A vertex rule whose states are numbers.

    The last state, `identity`, is that of a vertex none of whose edges has been seen.
    """

    number: dict[Any, int]  # of each of the rule's own states; INCOMPATIBLE if it can never close
    merge: Array  # [a, b]: the merged state, or INCOMPATIBLE
    closed: Array  # [state]: whether a vertex may close in it without a penalty
    label: Array  # [state]
    compatibility: Array  # [state]: its compatibility class. States of two classes never merge.
    start_label: tuple[int, ...]  # the label of each of the rule's start states
    isolated: tuple[int, ...]  # the labels that a vertex without edges may take
    # Each (u, v, k, x, y): by its choice k, an edge between start states u and v gives its ends the
    # states x and y. u and v are positions in the rule's `start`.
    edges: tuple[tuple[int, ...], ...]

    @property
    def identity(self) -> int:
        """The identity state: merging a state with it changes nothing."""
        return len(self.label) - 1

    @property
    def completes(self) -> Array:
        """[a, b]: whether a vertex is met if its edges give it `a` and `b`, and no more."""
        return _completes(self.merge, self.closed)

    @cached_property
    def may_end(self) -> Array:
        """[state, label]: whether merges can take a vertex from the state to the label.

        Only under a deferred-penalty rule can a state lead to several labels.
        """
        table = np.zeros((self.identity + 1, self.label.max() + 1), np.bool_)
        a, b = (self.merge[:-1] != INCOMPATIBLE).nonzero()
        table[a, self.label[self.merge[a, b]]] = True
        return table

    @cached_property
    def keeps_labels(self) -> bool:
        """Whether every vertex closes with the label that any one of its edges gives it."""
        return bool((self.may_end.sum(axis=1) <= 1).all())

    def merged(self, size: int, vertex: Array, states: Array) -> Array:
        """The state of each of `size` vertices, once each `states[i]` is merged into `vertex[i]`.

        A vertex whose states do not merge gets INCOMPATIBLE.
        """
        final = np.full(size, self.identity)
        _merge(vertex, states, self.merge, final, microseconds=len(states))
        return final


@Kernel
def _merge(vertex: Array, states: Array, merge: Array, final: Array) -> None:
    """Merge each `states[i]` into `final[vertex[i]]`."""
    for end in range(len(vertex)):
        if final[vertex[end]] != INCOMPATIBLE:
            final[vertex[end]] = merge[final[vertex[end]], states[end]]


def merge_table(rule: TabulatedRule) -> tuple[Array, Array]:
    """The rule's merges and closed states as arrays, indexed by position in `rule.states`.

    Returns `merge[a, b]`, the merged state or INCOMPATIBLE, and `closed[a]`.
    """
    place = {state: i for i, state in enumerate(rule.states)}
    merge = np.full((len(place), len(place)), INCOMPATIBLE)
    for (a, b), state in rule.merged.items():
        merge[place[a], place[b]] = place[state]
    return merge, np.array([state in rule.closed for state in place], np.bool_)


def vertex_tables(rule: TabulatedRule) -> VertexTables:
    """Number a rule's states, making equivalent ones one and dropping those that never close."""
    states, size = rule.states, len(rule.states)
    merge, closed = (np.pad(table, (0, 1)) for table in merge_table(rule))
    merge[size] = merge[:, size] = np.arange(size + 1)
    label = np.array([*map(rule.label.__getitem__, states), 0], np.int64)

    # [a, b]: 1 + the label with which the merge of a and b closes, or 0 if it does not close.
    future = _completes(merge, closed) * (1 + label[merge])
    live = [i for i in range(size) if future[i].any()]
    group = classify((label[i], future[i].tobytes()) for i in live)
    kept = [*(live[i] for i in firsts(group)), size]
    renumber = np.full(size + 2, INCOMPATIBLE)  # The last item maps INCOMPATIBLE (-1) to itself.
    renumber[[*live, size]] = [*group, len(kept) - 1]
    merge = renumber[merge[np.ix_(kept, kept)]]
    number = dict(zip(states, renumber.tolist(), strict=False))

    edges = [
        (u, v, k, number[x], number[y])
        for (u, v), pairs in rule.outcomes.items()
        for k, (x, y) in enumerate(pairs)
    ]
    return VertexTables(
        number,
        merge,
        np.array([*(state in rule.met for state in states), False])[kept],
        label[kept],
        _compatibility_classes(merge),
        tuple(map(rule.label.__getitem__, rule.start)),
        rule.isolated,
        tuple(edge for edge in edges if INCOMPATIBLE not in edge),
    )


def _completes(merge: Array, closed: Array) -> Array:
    """[a, b]: whether the two states merge to a closed one."""
    completes: Array = closed[merge] & (merge != INCOMPATIBLE)
    return completes


def _compatibility_classes(merge: Array) -> Array:
    """The compatibility class of each state, and INCOMPATIBLE for the identity state.

    The classes are the connected components of the graph that joins each state to those that it
    merges with and to the results.
    """
    compatibility = np.full(len(merge), INCOMPATIBLE)
    graph = nx.from_numpy_array(merge[:-1, :-1] != INCOMPATIBLE)
    graph.add_edges_from((a, c) for a, row in enumerate(merge[:-1].tolist()) for c in row)
    graph.remove_nodes_from([INCOMPATIBLE])
    for i, members in enumerate(nx.connected_components(graph)):
        compatibility[list(members)] = i
    return compatibility
