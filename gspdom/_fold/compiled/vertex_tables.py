"""A vertex rule as numbers, with states that have the same future made one."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import networkx as nx
import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._problem.refinement import classify, firsts
from gspdom._problem.tabulated import TabulatedRule

INCOMPATIBLE = -1


@attrs.frozen(eq=False)
class VertexTables:
    """States are numbers here. The last, `identity`, is that of a vertex with no edge seen."""

    number: dict[
        Any, int
    ]  # of each of the rule's states; INCOMPATIBLE for one that can never close
    merge: Array  # [a, b]: the merged state, or INCOMPATIBLE
    closed: Array  # without a penalty
    label: Array
    compatibility: Array  # states of different families never merge
    start_label: tuple[int, ...]
    isolated: tuple[int, ...]
    edges: tuple[tuple[int, ...], ...]  # two start states, a choice, and what an edge makes of them

    @property
    def identity(self) -> int:
        """Merging with it changes nothing."""
        return len(self.label) - 1

    @property
    def completes(self) -> Array:
        """[a, b]: whether a vertex is content if its edges give it `a` and `b`, and no more."""
        return _completes(self.merge, self.closed)

    @cached_property
    def may_end(self) -> Array:
        """[state, label]: whether merges can lead to it. Only a late rule has several."""
        table = np.zeros((self.identity + 1, self.label.max() + 1), np.bool_)
        a, b = (self.merge[:-1] != INCOMPATIBLE).nonzero()
        table[a, self.label[self.merge[a, b]]] = True
        return table

    @cached_property
    def keeps_labels(self) -> bool:
        """Whether every vertex closes with the label that any one of its edges gives it."""
        return bool((self.may_end.sum(axis=1) <= 1).all())

    def merged(self, size: int, vertex: Array, states: Array) -> Array:
        """The state of each of so many vertices, or INCOMPATIBLE, if `vertex[i]` is given `states[i]`."""
        final = np.full(size, self.identity)
        _merge(vertex, states, self.merge, final, work=len(states))
        return final


@Kernel
def _merge(vertex: Array, states: Array, merge: Array, final: Array) -> None:
    for end in range(len(vertex)):
        if final[vertex[end]] != INCOMPATIBLE:
            final[vertex[end]] = merge[final[vertex[end]], states[end]]


def merge_table(rule: TabulatedRule) -> tuple[Array, Array]:
    """By position in the rule's states: each merge, or INCOMPATIBLE; and whether each state is closed."""
    place = {state: i for i, state in enumerate(rule.states)}
    merge = np.full((len(place), len(place)), INCOMPATIBLE)
    for (a, b), state in rule.merged.items():
        merge[place[a], place[b]] = place[state]
    return merge, np.array([state in rule.closed for state in place], np.bool_)


def vertex_tables(rule: TabulatedRule) -> VertexTables:
    """Number a rule's states."""
    states, size = rule.states, len(rule.states)
    merge, closed = (np.pad(table, (0, 1)) for table in merge_table(rule))
    merge[size] = merge[:, size] = np.arange(size + 1)
    label = np.array([*map(rule.label.__getitem__, states), 0], np.int64)

    future = _completes(merge, closed) * (1 + label[merge])
    hopeful = [i for i in range(size) if future[i].any()]
    group = classify((label[i], future[i].tobytes()) for i in hopeful)
    kept = [*(hopeful[i] for i in firsts(group)), size]
    renumber = np.full(size + 2, INCOMPATIBLE)  # The last item serves INCOMPATIBLE itself.
    renumber[[*hopeful, size]] = [*group, len(kept) - 1]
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
    completes: Array = closed[merge] & (merge != INCOMPATIBLE)
    return completes


def _compatibility_classes(merge: Array) -> Array:
    compatibility = np.full(len(merge), INCOMPATIBLE)
    meeting = nx.from_numpy_array(merge[:-1, :-1] != INCOMPATIBLE)
    meeting.add_edges_from((a, c) for a, row in enumerate(merge[:-1].tolist()) for c in row)
    meeting.remove_nodes_from([INCOMPATIBLE])
    for i, members in enumerate(nx.connected_components(meeting)):
        compatibility[list(members)] = i
    return compatibility
