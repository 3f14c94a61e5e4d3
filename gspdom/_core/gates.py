"""The gates of all the joins. Small ones recur from graph to graph, and are remembered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from gspdom._core.estimate import BYTES_PER_ENTRY, BYTES_PER_MOVE
from gspdom._core.join import Support, join_gate
from gspdom._core.plan import Joins, Shape
from gspdom._core.vertex import RuleMachine
from gspdom._fold.gates import Gate, Gates, pack

_Key: TypeAlias = tuple[Support, Support, Shape, RuleMachine]

_SMALL = 500  # moves, and states on either side
_MOST_REMEMBERED = 8_000


class _Made(NamedTuple):
    gate: Gate
    support: Support
    reserved: int  # moves


_remembered: dict[_Key, _Made] = {}


def make_gates(
    joins: Joins,
    pieces: Sequence[Support],
    rule: RuleMachine,
    spend: Callable[[int], None],
) -> tuple[list[int], Gates]:
    """The gate of each join, and all the gates. `spend` hears of bytes before they are taken."""
    gates = list(rule.machine.each)
    known: dict[_Key, tuple[int, Support, int]] = {}
    alike: dict[Support, Support] = {}  # One object for equal supports makes them quick to compare.
    supports, gate_of = [Support.of(np.zeros(1, np.int64)), *pieces], []
    for left, right, shape, _ in zip(*joins, strict=True):
        key = supports[left], supports[right], shape, rule
        found = known.get(key)
        if found is None:
            gate, support, _ = _gate(key, lambda moves: spend(BYTES_PER_MOVE * moves))
            found = known[key] = len(gates), alike.setdefault(support, support), gate.size
            gates.append(gate)
        number, support, size = found
        spend(BYTES_PER_ENTRY * size)
        gate_of.append(number)
        supports.append(support)
    return gate_of, pack(gates)


def _gate(key: _Key, reserve: Callable[[int], None]) -> _Made:
    """A remembered gate reserves what a new one would, so no refusal depends on earlier calls."""
    made = _remembered.get(key)
    if made is not None:
        reserve(made.reserved)
        return made
    left, right, shape, rule = key
    made = _Made(*join_gate(left, right, shape, rule.tables, reserve))
    if max(made.reserved, left.size, right.size) <= _SMALL:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = made
    return made
