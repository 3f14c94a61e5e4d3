"""The gate of one join, over only the combinations of states that occur.

A *code* packs the states of a piece's terminals into one integer, `bits` to each, the first
terminal lowest. Joining is a hash join: the right side is bucketed by the families of the states
at the shared terminals, and each left code meets only its own bucket.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gspdom._core.plan import Shape
from gspdom._core.vertex import CLASH, VertexTables
from gspdom._fold.gates import Gate
from gspdom._kernel import Array, Kernel

CODE_BITS = 62


class Support(NamedTuple):
    """The codes that a piece can take, and the entry of its table that holds each.

    Both are 64-bit integers, kept as bytes so that they hash.
    """

    codes: bytes
    entries: bytes

    @classmethod
    def of(cls, codes: Array, entries: Array | None = None) -> Support:
        """By default, code `i` is held by entry `i`."""
        entries = np.arange(len(codes), dtype=np.int64) if entries is None else entries
        return cls(codes.tobytes(), entries.tobytes())

    @property
    def size(self) -> int:
        """How many codes there are."""
        return len(self.codes) // 8


class _Buckets(NamedTuple):
    """Both sides with their terminals in their joint places, and the right side in linked lists."""

    left: Array
    right: Array
    first: Array  # for each left code, its first partner + 1, or 0
    following: Array  # for each right code, the next in its bucket + 1, or 0
    shared: int  # a bit for each place that both sides have


def join_gate(
    left: Support, right: Support, shape: Shape, rule: VertexTables, reserve: Callable[[int], None]
) -> tuple[Gate, Support, int]:
    """The gate, its support, and a bound on its moves, which `reserve` hears before they exist."""
    sizes = left.size, right.size
    left_codes, left_entries, right_codes, right_entries = map(_integers, (*left, *right))
    places = _places(shape.left), _places(shape.right)
    shared = sum(1 << p for p in shape.left if p in shape.right)
    lefts, rights = np.empty((2, sizes[0]), np.int64), np.empty((2, sizes[1]), np.int64)
    buckets = _Buckets(lefts[0], rights[0], lefts[1], rights[1], shared)
    heads = np.zeros((2 * sizes[1] + 1, 2), np.int64)
    work = 0.5 * shape.width * sum(sizes)
    bound = _bucket(left_codes, right_codes, *places, rule, buckets, heads, work=work)
    reserve(bound)

    distinct = min(bound, len(rule.label) ** (shape.width - shape.closes))
    codes, slots = np.empty(distinct, np.int64), np.zeros(2 * distinct + 1, np.uint32)
    columns, label = np.empty((3, bound), np.uint32), np.zeros(bound, np.uint8)
    arguments = left_entries, right_entries, buckets, shape.closes, rule, columns, label
    moves, size = _pair(*arguments, codes, slots, work=2 * bound)

    # Sorted codes make equal supports identical, so that a repeating core repeats its gates.
    order = codes[:size].argsort()
    gate = Gate(
        max(size, 1), columns[0, :moves], columns[1, :moves], columns[2, :moves], label[:moves]
    )
    _renumber(gate.state, order, slots, work=0.1 * moves)
    return gate, Support.of(codes[order]), bound


def _integers(column: bytes) -> Array:
    return np.frombuffer(column, np.int64)


@lru_cache(maxsize=1024)
def _places(positions: tuple[int, ...]) -> Array:
    return np.array(positions, np.int64)


@Kernel
def _bucket(
    left: Array,
    right: Array,
    left_places: Array,
    right_places: Array,
    rule: VertexTables,
    out: _Buckets,
    heads: Array,
) -> int:
    """Fill `out`, and count the pairs that share a bucket. A row of `heads` is (first, length)."""
    bits, mask = rule.bits, (1 << rule.bits) - 1

    def spread(code: int, places: Array) -> int:
        moved = 0
        for i in range(len(places)):
            moved |= ((code >> bits * i) & mask) << bits * places[i]
        return moved

    def bucket(code: int) -> int:
        key, shared = 0, out.shared
        while shared:
            if shared & 1:
                key = (key * 1_000_003 + rule.family[code & mask]) & 0x7FFFFFFF
            shared, code = shared >> 1, code >> bits
        return (((key * 0x9E3779B1) & 0xFFFFFFFF) * len(heads)) >> 32

    for j in range(len(right)):
        out.right[j] = spread(right[j], right_places)
        at = bucket(out.right[j])
        out.following[j], heads[at, 0] = heads[at, 0], j + 1
        heads[at, 1] += 1
    pairs = 0
    for i in range(len(left)):
        out.left[i] = spread(left[i], left_places)
        at = bucket(out.left[i])
        out.first[i] = heads[at, 0]
        pairs += heads[at, 1]
    return pairs


@Kernel
def _pair(
    left_entries: Array,
    right_entries: Array,
    sides: _Buckets,
    closes: bool,
    rule: VertexTables,
    columns: Array,
    label: Array,
    codes: Array,
    slots: Array,
) -> tuple[int, int]:
    """Write each move's left, right and state into `columns`, numbering the codes as they appear.

    Returns the number of moves and the number of codes.
    """
    bits, mask = rule.bits, (1 << rule.bits) - 1

    def glue(a: int, b: int) -> int:
        code, shared, shift = a | b, sides.shared, 0
        while shared:
            if shared & 1:
                state = rule.merge[(a >> shift) & mask, (b >> shift) & mask]
                if state == CLASH:
                    return CLASH
                code = code & ~(mask << shift) | state << shift
            shared, shift = shared >> 1, shift + bits
        return code

    def slot(code: int) -> int:
        mixed = ((code & 0x7FFFFFFF) * 0x1E3779B1 + (code >> 31) * 0x05EBCA77) >> 7
        at = ((((mixed & 0x7FFFFFFF) * 0xC2B2AE3D) & 0xFFFFFFFF) * len(slots)) >> 32
        while slots[at] and codes[slots[at] - 1] != code:
            at = at + 1 if at + 1 < len(slots) else 0
        return at

    moves = size = 0
    for i in range(len(sides.left)):
        j = sides.first[i] - 1
        while j >= 0:
            code = glue(sides.left[i], sides.right[j])
            if code != CLASH and (not closes or rule.closed[code & mask]):
                if closes:
                    label[moves], code = rule.label[code & mask], code >> bits
                at = slot(code)
                if not slots[at]:
                    codes[size], slots[at] = code, size + 1
                    size += 1
                columns[0, moves], columns[1, moves] = left_entries[i], right_entries[j]
                columns[2, moves] = slots[at] - 1
                moves += 1
            j = sides.following[j] - 1
    return moves, size


@Kernel
def _renumber(states: Array, order: Array, scratch: Array) -> None:
    """Replace each state by its position in `order`."""
    for i in range(len(order)):
        scratch[order[i]] = i
    for m in range(len(states)):
        states[m] = scratch[states[m]]
