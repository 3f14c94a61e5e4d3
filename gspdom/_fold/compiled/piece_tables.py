"""The states of two-terminal pieces, and the transitions between them, as numbers.

A problem goes in, and its `PieceTables` come out. The states that can be reached from a leaf are
found by trying the three combiners once on each pair of states. Bisimilar states are then merged,
by partition refinement.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise, product
from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.transitions import TransitionTables, end_to_end, transition_table
from gspdom._fold.compiled.vertex_tables import merge_table
from gspdom._graph.forest import GENERALIZED, PARALLEL, SERIES
from gspdom._problem import guard
from gspdom._problem.protocols import MAX_STATES, Problem, is_tabulated
from gspdom._problem.refinement import firsts, refine
from gspdom._problem.rule import RuleProblem

COMBINERS = ("series", "parallel", "generalized")


@attrs.frozen(eq=False)
class PieceTables:
    """A problem's combiners as arrays. A state is a number, and indexes an entry of a table."""

    members: tuple[tuple[Any, ...], ...]  # [state]: the problem's own states that it stands for
    labels: Array  # [state]: the labels of the source and the target
    leaf: Array  # the states of a single edge
    accepted: Array  # the states that a root may have, each once for every accepted member
    isolated: tuple[int, ...]  # the labels that a vertex without edges may take
    # A column for each transition. The five rows are its combiner (an index of COMBINERS), its left
    # and right states, the state that results, and the label of the vertex that closes.
    transitions: Array

    @cached_property
    def operations(self) -> TransitionTables:
        """The transition tables of all operations that a series-parallel graph's circuit uses."""
        return _operations(self)


def piece_tables(problem: Problem[Any]) -> PieceTables:
    """Tabulate the states that can be reached from a leaf, and merge the bisimilar ones."""
    isolated = guard.distinct_items(problem, "isolated", guard.MAX_LABEL + 1)
    if type(problem) is RuleProblem:
        states, transitions = _from_merges(problem)
    elif is_tabulated(problem):
        states, transitions = _from_arrays(problem)
    else:
        states, transitions = _explore(problem)
    return _merge_bisimilar(
        PieceTables(
            members=tuple((state,) for state in states),
            labels=np.array([guard.labels(problem, s) for s in states], np.int64).reshape(-1, 2),
            leaf=np.arange(len(problem.leaf)),
            accepted=np.flatnonzero([bool(guard.call(problem, "accepts", s)) for s in states]),
            isolated=tuple(guard.as_label(problem, "`isolated`", label) for label in isolated),
            transitions=transitions,
        )
    )


def _explore(problem: Problem[Any]) -> tuple[list[Any], Array]:
    """Find the reachable states by calling the combiners on every pair of them.

    Returns the states, with those of a leaf first, and the array for `PieceTables.transitions`.
    """
    declared = set(guard.distinct_items(problem, "states", MAX_STATES))
    states: list[Any] = []
    numbers: dict[Any, int] = {}

    def number(state: Any, member: str, *arguments: object) -> int:
        """The number of a state, which is checked if new. `member(*arguments)` gave it."""
        if guard.as_state(problem, member, state) not in numbers:
            if state not in declared:
                origin = f"{guard.spell(member, *arguments)} gave" if arguments else "`leaf` has"
                raise guard.fault(problem, f"{origin} {state!r}, which is not in `states`.")
            numbers[state] = len(states)
            states.append(state)
        return numbers[state]

    for state in guard.distinct_items(problem, "leaf", MAX_STATES):
        number(state, "leaf")
    transitions: list[int] = []
    target = cache(lambda i: guard.labels(problem, states[i])[1])
    for i, _ in enumerate(states):  # The list grows as we go.
        for left, right in [*((i, j) for j in range(i + 1)), *((j, i) for j in range(i))]:
            a, b = states[left], states[right]
            for combiner, member in enumerate(COMBINERS):
                result = guard.call(problem, member, a, b)
                if result is not None:
                    label = 0 if member == "parallel" else target(right if combiner else left)
                    transitions += combiner, left, right, number(result, member, a, b), label
    return states, np.array(transitions, np.int64).reshape(-1, 5).T


def _from_arrays(problem: Any) -> tuple[list[Any], Array]:
    """What `_explore` returns, for a problem that has its transitions as arrays already."""
    states, (combiner, left, right, _) = list(problem.states), problem.transitions()
    target = np.array([problem.labels(state)[1] for state in states], np.int32)
    closing = target[np.where(combiner == SERIES, left, right)] * (combiner != PARALLEL)
    return states, np.vstack([problem.transitions(), closing])


def _from_merges(problem: RuleProblem[Any]) -> tuple[list[Any], Array]:
    """What `_explore` returns, for a problem made from a vertex rule, without calling combiners.

    A piece's state is then a pair of vertex states, so each combiner is a product of the rule's
    merges. The pair (x, y) has the code `x * size + y` until the reachable pairs are numbered.
    """
    merge, closed = merge_table(problem.tabulated)
    size, (a, b) = len(merge), (merge >= 0).nonzero()
    c, every = merge[a, b], np.arange(size)
    label = np.array([problem.tabulated.label[s] for s in problem.tabulated.states], np.int64)

    def transitions(combiner: int, closing: Any, *sides: tuple[Array, Array]) -> Array:
        """A combiner's transitions. `sides` has the left, right and resulting pairs of states."""
        states = np.broadcast_arrays(combiner, *(x * size + y for x, y in sides), closing)
        return np.array(states, np.int32).reshape(5, -1)

    x, y, m = np.ix_(every, every, closed[c].nonzero()[0])
    series = transitions(0, label[c[m]], (x, a[m]), (b[m], y), (x, y))
    m, n = np.ix_(np.arange(len(c)), np.arange(len(c)))
    parallel = transitions(1, 0, (a[m], a[n]), (b[m], b[n]), (c[m], c[n]))
    x, z, m = np.ix_(every, closed.nonzero()[0], np.arange(len(c)))
    found = np.hstack([series, parallel, transitions(2, label[z], (x, a[m]), (b[m], z), (x, c[m]))])

    # Number the pairs that can be reached from a leaf, breadth first, and drop the others.
    pairs = problem.states
    order = [pairs.index(state) for state in problem.leaf]
    number = np.full(size * size, -1, np.int32)
    while (number >= 0).sum() < len(order):
        number[order] = np.arange(len(order))
        is_new = np.zeros(size * size, np.bool_)
        is_new[found[3, (number[found[1]] | number[found[2]]) >= 0]] = True
        order += (is_new & (number < 0)).nonzero()[0].tolist()
    found[1:4] = number[found[1:4]]
    return [pairs[i] for i in order], found[:, (found[1] | found[2]) >= 0]


def _merge_bisimilar(tables: PieceTables) -> PieceTables:
    """Keep one of each group of states that have equal entries in every table, in any semiring.

    Such states are made from the same groups in the same ways (a backward bisimulation), as are
    states that differ only in what they expect of the rest of the graph. This takes the paper's 36
    and 100 states down to 16 and 36.
    """
    size = len(tables.labels)
    combiner, left, right, state, label = tables.transitions.astype(np.int64)
    bounds = [0, *np.bincount(state, minlength=size).cumsum().tolist()]

    def packed_transitions(group: Array) -> Array:
        """Each transition packed in an integer, with groups for its two sides; sorted by state."""
        sides = group[left] << 24 | group[right] << 8
        return np.sort(state << 44 | combiner << 40 | sides | label)

    def incoming(group: list[int]) -> Iterator[bytes]:
        """For each state, the transitions that lead to it, with groups for their two sides."""
        keys = packed_transitions(np.array(group, np.int64)) & (1 << 44) - 1
        return (keys[i:j].tobytes() for i, j in pairwise(bounds))

    initial = ((*labels, s < len(tables.leaf)) for s, labels in enumerate(tables.labels.tolist()))
    numbers = refine(initial, incoming)
    members: dict[int, tuple[Any, ...]] = {}
    for g, own in zip(numbers, tables.members, strict=True):
        members[g] = members.get(g, ()) + own
    group, first = np.array(numbers, np.int64), np.array(firsts(numbers), np.int64)
    keys = packed_transitions(group)
    keys = keys[np.isin(keys >> 44, first)]
    sides = keys >> 24 & 0xFFFF, keys >> 8 & 0xFFFF
    return PieceTables(
        members=tuple(members.values()),
        labels=tables.labels[first],
        leaf=np.flatnonzero(first < len(tables.leaf)),
        accepted=group[tables.accepted],
        isolated=tables.isolated,
        transitions=np.array([keys >> 40 & 15, *sides, group[keys >> 44], keys & 255]),
    )


def _operations(tables: PieceTables) -> TransitionTables:
    """The transition table of each operation, in the order that `transitions.py` numbers them."""
    operations = []
    size, (source, target) = len(tables.labels), tables.labels.T
    # The states that a child may have: any if it is an inner node, and few if it is a leaf.
    children = np.ones(size, np.bool_), np.isin(range(size), tables.leaf)
    for combiner in SERIES, PARALLEL, GENERALIZED:
        left, right, state, label = tables.transitions[1:, tables.transitions[0] == combiner]
        for lefts, rights in product(children, children):
            fit = lefts[left] & rights[right]
            operations.append(transition_table(size, left[fit], right[fit], state[fit], label[fit]))
    root, labels = tables.accepted, np.arange(source.max(initial=0) + 1)
    first = np.array([g.state.searchsorted(np.arange(size)) for g in operations], np.uint64)
    # EDGE to NEVER follow. An operation that needs fewer than two inputs reads the unit table.
    found = end_to_end(
        [
            *operations,
            transition_table(size, 0, 0, tables.leaf, 0),
            transition_table(len(labels), root, 0, source[root], target[root]),
            transition_table(1, labels, 0, 0, labels),
            transition_table(1, 0, 0, 0, tables.isolated),
            transition_table(1, 0, 0, 0, 0),
            transition_table(1, (), 0, 0, 0),
        ]
    )
    return found._replace(first=first + found.start[: len(operations), None])
