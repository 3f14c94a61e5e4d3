"""A problem as numbers: its combiners, called once for each pair of states and written down."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import attrs

from gspdom._problem import guard
from gspdom._problem.protocols import Problem

MAX_STATES = 2_500
COMBINERS = ("series", "parallel", "generalized")


class Transition(NamedTuple):
    """`COMBINERS[combiner]` makes `state` of the states `left` and `right`."""

    combiner: int
    left: int
    right: int
    state: int


@attrs.frozen
class Automaton:
    """States are numbers here. Each stands for one or more `members`, the problem's own states."""

    members: tuple[tuple[Any, ...], ...]
    labels: tuple[tuple[int, int], ...]
    leaf: tuple[int, ...]
    accepted: tuple[int, ...]
    isolated: tuple[int, ...]
    transitions: tuple[Transition, ...]

    @property
    def label_count(self) -> int:
        """One more than the largest label."""
        return 1 + max([0, *self.isolated, *map(max, self.labels)])


def tabulate(problem: Problem[Any]) -> Automaton:
    """Check the protocol, and explore the states that can be reached from a leaf."""
    guard.require_problem(problem)
    declared = set(guard.distinct_items(problem, "states", MAX_STATES))
    isolated = guard.distinct_items(problem, "isolated", guard.MAX_LABEL + 1)
    states: list[Any] = []
    numbers: dict[Any, int] = {}

    def number(state: Any, member: str, *arguments: object) -> int:
        if guard.as_state(problem, member, state) not in numbers:
            if state not in declared:
                origin = f"{guard.spell(member, *arguments)} gave" if arguments else "`leaf` has"
                raise guard.fault(problem, f"{origin} {state!r}, which is not in `states`.")
            numbers[state] = len(states)
            states.append(state)
        return numbers[state]

    leaf = [number(state, "leaf") for state in guard.distinct_items(problem, "leaf", MAX_STATES)]
    transitions = []
    for i, _ in enumerate(states):  # The list grows as we go.
        for left, right in [*((i, j) for j in range(i + 1)), *((j, i) for j in range(i))]:
            a, b = states[left], states[right]
            for combiner, member in enumerate(COMBINERS):
                result = guard.call(problem, member, a, b)
                if result is not None:
                    state = number(result, member, a, b)
                    transitions.append(Transition(combiner, left, right, state))
    return Automaton(
        members=tuple((state,) for state in states),
        labels=tuple(_labels(problem, state) for state in states),
        leaf=tuple(leaf),
        accepted=tuple(i for i, s in enumerate(states) if guard.call(problem, "accepts", s)),
        isolated=tuple(guard.as_label(problem, "`isolated`", label) for label in isolated),
        transitions=tuple(transitions),
    )


def merge_twins(automaton: Automaton) -> Automaton:
    """Keep one of each group of states that have equal entries in every table, in any semiring.

    States that differ only in what they expect of the rest of the graph are such twins: they are
    made from the same groups in the same ways (a backward bisimulation). This takes the paper's
    36 and 100 states down to 16 and 36.
    """
    group = classify((labels, s in automaton.leaf) for s, labels in enumerate(automaton.labels))
    while True:
        origins: list[list[tuple[int, int, int]]] = [[] for _ in group]
        for combiner, left, right, state in automaton.transitions:
            origins[state].append((combiner, group[left], group[right]))
        finer = classify((g, tuple(sorted(o))) for g, o in zip(group, origins, strict=True))
        if finer == group:
            break
        group = finer
    first = [group.index(g) for g in range(len(set(group)))]
    return Automaton(
        members=tuple(
            tuple(m for s, own in enumerate(automaton.members) if group[s] == g for m in own)
            for g in range(len(first))
        ),
        labels=tuple(automaton.labels[s] for s in first),
        leaf=tuple(sorted({group[s] for s in automaton.leaf})),
        accepted=tuple(group[s] for s in automaton.accepted),
        isolated=automaton.isolated,
        transitions=tuple(
            sorted(Transition(*origin, group[s]) for s in first for origin in origins[s])
        ),
    )


def classify(keys: Iterable[Hashable]) -> list[int]:
    """Number the keys in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _labels(problem: Problem[Any], state: object) -> tuple[int, int]:
    source, target = guard.call_for_pair(problem, "labels", state) or (None, None)
    return guard.as_label(problem, "labels", source), guard.as_label(problem, "labels", target)
