"""A vertex rule as numbers."""

from __future__ import annotations

from typing import Any, NamedTuple

import attrs
import networkx as nx
import numpy as np

from gspdom._fold.gates import Machine, machine_for
from gspdom._kernel import Array
from gspdom._problem import guard
from gspdom._problem.memo import per_problem
from gspdom._problem.protocols import Problem
from gspdom._problem.rule import derive

CLASH = -1


class VertexTables(NamedTuple):
    """Indexed by vertex state."""

    merge: Array  # [a, b]: the merged state, or CLASH
    closed: Array
    label: Array
    family: Array  # states of different families never merge
    bits: int  # enough to hold a state


@attrs.frozen(eq=False)
class RuleMachine:
    """The gates for a rule's two-terminal pieces, and what it takes to go on from them."""

    machine: Machine
    tables: VertexTables
    start_count: int
    pairs: tuple[tuple[tuple[int, int], ...], ...]  # the terminal states behind each table entry


@per_problem
def rule_machine_for(problem: Problem[Any]) -> RuleMachine:
    """Tabulate the vertex rule of a problem that has one."""
    rule = problem.vertex_rule  # type: ignore[attr-defined]
    derived = derive(rule)
    machine, states = machine_for(derived), derived.vertex_states
    number = {state: i for i, state in enumerate(states)}
    merged = [number.get(guard.call(rule, "merge", a, b), CLASH) for a in states for b in states]
    merge = np.array(merged, np.int64).reshape(len(states), len(states))
    family = np.zeros(len(states), np.int64)
    for i, members in enumerate(nx.connected_components(nx.from_numpy_array(merge != CLASH))):
        family[list(members)] = i
    tables = VertexTables(
        merge,
        np.array([bool(rule.closed(state)) for state in states], np.bool_),
        np.array([rule.label(state) for state in states], np.uint8),
        family,
        max(1, (len(states) - 1).bit_length()),
    )
    pairs = tuple(tuple((number[x], number[y]) for x, y in m) for m in machine.automaton.members)
    return RuleMachine(machine, tables, len(rule.start), pairs)
