"""Evaluate a formula from its meaning, on many graphs and many labellings at once.

A formula and some graphs of one order go in, and a bit for each graph and labelling comes out. No
automaton is involved. The value of a subformula is its truth table: an array with an axis for each
of its free variables. A connective is a bitwise operation, and a quantifier reduces one axis. The
labellings lie eight to a byte.

A table that would be too large is made a slice of an axis at a time, so memory stays bounded.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.batch import Batch
from gspdom.logic._syntax import (
    ATOMS,
    COMPARISONS,
    CONNECTIVES,
    QUANTIFIERS,
    SOLUTION,
    Symbol,
    Symbols,
    Variable,
    fold_formula,
)

_MOST_BYTES = 1 << 22  # in one table, unless slicing cannot make it so small
_TRUE = np.uint8(255)

_Axis: TypeAlias = tuple[int, int]
"""The name of an axis. A table's axes are in sorted order, so that the longest tend to be last."""

_VERTEX, _SET = 0, 2  # the first part of such a variable's axis; the second is its number
_LABELLINGS, _GRAPHS = (1, 0), (3, 0)


class _Table(NamedTuple):
    """A truth table. A byte is the verdicts on eight labellings."""

    axes: tuple[_Axis, ...]
    bits: Array

    def along(self, axes: tuple[_Axis, ...]) -> Array:
        """The bits, with a dimension of length 1 for each of these axes that the table lacks."""
        length = dict(zip(self.axes, self.bits.shape, strict=True))
        return self.bits.reshape([length.get(axis, 1) for axis in axes])


class Evaluation:
    """A formula on some graphs that all have `order` vertices.

    `members[label, vertex]` is a row of bytes, with a bit for each labelling that is to be tried:
    whether the vertex has that label.
    """

    def __init__(self, symbols: Symbols, graphs: Batch, order: int, members: Array) -> None:
        self._symbols, self._graphs, self._members = symbols, graphs, members
        self._size = _sizes(symbols, order, len(graphs.sizes), members.shape[2])
        self._shapes = [axes for _, axes in fold_formula(symbols, _free_axes)]
        self._slice: dict[_Axis, range] = {}  # the part of each axis that is being evaluated

    def verdicts(self) -> Array:
        """For each graph, bytes with a bit for each labelling: whether the formula holds."""
        found = np.zeros((self._size[_GRAPHS], self._size[_LABELLINGS]), np.uint8)
        for g in range(0, found.shape[0], self._stride[_GRAPHS]):
            for k in range(0, found.shape[1], self._stride[_LABELLINGS]):
                self._move(_GRAPHS, g)
                self._move(_LABELLINGS, k)
                part = found[g : g + self._stride[_GRAPHS], k : k + self._stride[_LABELLINGS]]
                part[:] = self._evaluate().along((_LABELLINGS, _GRAPHS)).T
        return found

    @cached_property
    def _stride(self) -> dict[_Axis, int]:
        """The length of a slice of each axis. Outer axes are cut first, as little as will do."""
        stride = {axis: max(size, 1) for axis, size in self._size.items()}
        for axis in stride:
            rest = (math.prod(stride[a] for a in s - {axis}) for s in self._shapes if axis in s)
            stride[axis] = max(1, min(stride[axis], _MOST_BYTES // max(rest, default=1)))
        return stride

    def _move(self, axis: _Axis, start: int) -> None:
        """Go to the slice of an axis that begins at `start`."""
        self._slice[axis] = range(start, min(start + self._stride[axis], self._size[axis]))

    def _evaluate(self) -> _Table:
        """The formula's table for the present slices of the graphs and the labellings.

        This is a stack machine. At a quantifier it jumps back to the start of the body, until the
        variable has no more slices.
        """
        tables: list[_Table] = []
        loops: list[tuple[int, Array | None]] = []  # where a body starts, and its result so far
        position = 0
        while position < len(self._symbols):
            symbol, position = self._symbols[position], position + 1
            if symbol.kind in ATOMS:
                tables.append(self._atom(symbol))
            elif symbol.kind == "not":
                tables[-1] = _Table(tables[-1].axes, ~tables[-1].bits)
            elif connective := CONNECTIVES.get(symbol.kind):
                b, a = tables.pop(), tables.pop()
                axes = tuple(sorted({*a.axes, *b.axes}))
                tables.append(_Table(axes, connective(a.along(axes), b.along(axes))))
            elif symbol.kind == "bind":
                self._move(_axis(symbol.variables[0]), 0)
                loops.append((position, None))
            else:
                axis, (start, so_far) = _axis(symbol.variables[0]), loops.pop()
                axes, so_far = self._reduced(symbol.kind, tables.pop(), axis, so_far)
                self._move(axis, self._slice[axis].stop)
                if self._slice[axis]:
                    loops.append((position := start, so_far))
                elif compare := COMPARISONS.get(symbol.kind):
                    holds = compare(so_far, np.float64(max(-1, min(symbol.constant, 2**32))))
                    tables.append(_Table(axes, np.packbits(holds, axis=-1)[..., 0]))
                else:
                    tables.append(_Table(axes, so_far))
        return tables[0]

    def _reduced(
        self, kind: str, body: _Table, axis: _Axis, so_far: Array | None
    ) -> tuple[tuple[_Axis, ...], Array]:
        """Fold one more slice of `axis` into a quantifier's result, and give its axes too.

        For a comparison the result is counts, with a further dimension for the bits of a byte.
        """
        axes = tuple(sorted({*body.axes, axis}))
        bits, where = body.along(axes), axes.index(axis)
        if axis not in body.axes:
            bits = bits.repeat(len(self._slice[axis]), where)
        join: np.ufunc = {"for_all": np.bitwise_and, "exists": np.bitwise_or}.get(kind, np.add)
        if join is np.add:
            bits = np.unpackbits(bits[..., None], axis=-1)
        found = np.asarray(join.reduce(bits, where, np.int32 if join is np.add else np.uint8))
        rest = axes[:where] + axes[where + 1 :]
        return rest, found if so_far is None else np.asarray(join(so_far, found))

    def _atom(self, symbol: Symbol) -> _Table:
        first, last = map(_axis, symbol.variables)
        vertices = np.array(self._slice[last], np.int64)
        if first == _LABELLINGS:
            part = self._slice[first]
            bits = self._members[symbol.constant, vertices, part.start : part.stop]
            return _Table((last, first), bits)
        if symbol.kind == "in":  # The members of a set are the bits of its number.
            sets = np.arange(self._slice[first].start, self._slice[first].stop)
            return _Table((last, first), _TRUE * (sets >> vertices[:, None] & 1 > 0))
        if first == last:
            return _Table((first,), np.full(len(vertices), _TRUE * (symbol.kind == "same")))
        first, last = sorted([first, last])
        rows, columns = self._slice[first], self._slice[last]
        if symbol.kind == "adjacent":
            return _Table((first, last, _GRAPHS), self._adjacency(rows, columns))
        equal = np.eye(len(rows), len(columns), rows.start - columns.start, np.uint8)
        return _Table((first, last), _TRUE * equal)

    def _adjacency(self, rows: range, columns: range) -> Array:
        """A block of the adjacency matrix of each graph in the present slice."""
        graphs = self._graphs.run(self._slice[_GRAPHS].start, self._slice[_GRAPHS].stop)
        owner = np.arange(len(graphs.sizes)).repeat(np.diff(graphs.start))
        found = np.zeros((len(rows), len(columns), len(graphs.sizes)), np.uint8)
        for tails, heads in (graphs.tails, graphs.heads), (graphs.heads, graphs.tails):
            u, v = tails - rows.start, heads - columns.start
            within = (u >= 0) & (u < len(rows)) & (v >= 0) & (v < len(columns))
            found[u[within], v[within], owner[within]] = _TRUE
        return found


def every_labelling(order: int, label_count: int) -> Array:
    """The `members` for all labellings. They are in lexicographic order, vertex 0's label first."""
    found = np.zeros((label_count, order, -(-(label_count**order) // 8)), np.uint8)
    for v, label in np.ndindex(order, label_count):
        has_label = np.zeros(
            (label_count**v, label_count, label_count ** (order - 1 - v)), np.bool_
        )
        has_label[:, label] = True
        found[label, v] = np.packbits(has_label)
    return found


def work(symbols: Symbols, order: int) -> int:
    """The entries in all the truth tables for one labelling of a graph of this order."""
    size = _sizes(symbols, order, 1, 1)
    return sum(math.prod(map(size.__getitem__, s)) for _, s in fold_formula(symbols, _free_axes))


def _sizes(symbols: Symbols, order: int, graphs: int, labelling_bytes: int) -> dict[_Axis, int]:
    """The length of each axis, outermost first."""
    bound = sorted({s.variables[0] for s in symbols if s.kind == "bind"}, reverse=True)
    outer = {_GRAPHS: graphs, _LABELLINGS: labelling_bytes}
    return outer | {_axis(v): order if v.is_vertex else 2**order for v in bound}


def _axis(variable: Variable) -> _Axis:
    if variable.number == SOLUTION:
        return _LABELLINGS
    return _VERTEX if variable.is_vertex else _SET, variable.number


def _free_axes(symbol: Symbol, *operands: frozenset[_Axis]) -> frozenset[_Axis]:
    """The axes of a subformula's table, given those of its operands."""
    own = frozenset(map(_axis, symbol.variables))
    if symbol.kind in QUANTIFIERS:
        return operands[0] - own
    return own.union(*operands, [_GRAPHS] * (symbol.kind == "adjacent"))
