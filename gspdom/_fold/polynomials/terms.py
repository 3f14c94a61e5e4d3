"""Polynomials and short counts in a kernel, term by term, modulo one number of 50 bits at a time.

A table's polynomials are only as long as its piece is large, and adding an edge only shifts and
adds them. That beats evaluation in `modular`, unless long polynomials often meet or room is short.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.circuit.wiring import LEAF_TABLE, UNIT, Circuit
from gspdom._fold.polynomials import modular

_CEILING = 2**50  # Below it, doubles give the quotient of a product to within 1.
_MASK = 2**54 - 1


def coefficients(
    circuit: Circuit, allowed: Array, exponents: Sequence[int], bound: int, room: float
) -> list[int] | None:
    """As `modular.coefficients`, or None if that is less work or this needs over `room` bytes."""
    lengths = _lengths(circuit, max(exponents))
    transitions = np.diff(circuit.operations.start)[circuit.operation].astype(np.float64)
    work = float(transitions @ (lengths[circuit.left] * lengths[circuit.right]))
    longest = int(lengths.max())
    if work > tuning.LANES_PER_TERM * circuit.transition_count * longest:
        return None
    place, size = modular.places(circuit)
    if 8 * size * longest > room:
        return None
    tables, shifts = np.empty(size * longest, np.int64), np.array(exponents, np.int64)
    moduli, residues = _moduli(bound), []
    for modulus in moduli:
        _fold(circuit, place * longest, lengths, allowed, shifts, modulus, tables, work=work)
        residues.append(tables[place[-1] * longest :][: lengths[-1]].copy())
    return modular.from_remainders(np.array(residues), moduli)


def _lengths(circuit: Circuit, rise: int) -> Array:
    """For each step, one more than the highest degree in its table."""
    if not rise:
        return np.ones(len(circuit.operation), np.int64)
    lengths = [1] * len(circuit.operation)
    left, right, vertex = circuit.left.data, circuit.right.data, circuit.vertex.data
    for step in range(LEAF_TABLE, len(lengths)):
        own = rise * (vertex[step] < circuit.vertex_count)
        lengths[step] = lengths[left[step]] + lengths[right[step]] - 1 + own
    return np.array(lengths, np.int64)


def _moduli(bound: int) -> list[int]:
    """They have no common factors, and their product exceeds the bound."""
    found, product, candidate = [], 1, _CEILING
    while product <= max(bound, 1):
        candidate -= 1
        if math.gcd(candidate, product) == 1:
            found.append(candidate)
            product *= candidate
    return found


@helper
def _plus(a: int, b: int, modulus: int) -> int:
    return a + b - modulus if a + b >= modulus else a + b


@helper
def _times(a: int, b: int, modulus: int) -> int:
    """Only the low bits of the two products count, so overflow is safe."""
    quotient = int(float(a) * float(b) / modulus)
    rest = ((a * b & _MASK) - (quotient * modulus & _MASK) + modulus) & _MASK  # below 3 × modulus
    rest -= modulus if rest >= modulus else 0
    return rest - modulus if rest >= modulus else rest


@Kernel
def _fold(
    circuit: Circuit,
    place: Array,
    lengths: Array,
    allowed: Array,
    shifts: Array,
    modulus: int,
    tables: Array,
) -> None:
    size, start, lefts, rights, states, labels, _ = circuit.operations
    tables[place[UNIT]] = 1
    for step in range(LEAF_TABLE, len(place)):
        operation, vertex, length = circuit.operation[step], circuit.vertex[step], lengths[step]
        long, short, longs, shorts = circuit.left[step], circuit.right[step], lefts, rights
        if lengths[long] < lengths[short]:
            long, short, longs, shorts = short, long, shorts, longs
        many, few = lengths[long], lengths[short]
        made = tables[place[step] : place[step] + np.int64(size[operation]) * length]
        for i in range(len(made)):
            made[i] = 0
        if length == 1:  # As in a count, where the loops below would cost more than the sums.
            x, y = tables[place[long] :], tables[place[short] :]
            for m in range(start[operation], start[operation + 1]):
                if allowed[vertex, labels[m]]:
                    term, factor = x[longs[m]], y[shorts[m]]
                    term = term if factor == 1 else _times(term, factor, modulus)
                    made[states[m]] = _plus(made[states[m]], term, modulus)
            continue
        for m in range(start[operation], start[operation + 1]):
            if allowed[vertex, labels[m]]:
                shift = shifts[labels[m]] if vertex < circuit.vertex_count else 0
                a, b = tables[place[long] + longs[m] * many :], place[short] + shorts[m] * few
                for j in range(few):
                    factor, out = tables[b + j], made[states[m] * length + shift + j :]
                    if factor == 1:
                        for k in range(many):
                            out[k] = _plus(out[k], a[k], modulus)
                    elif factor:
                        for k in range(many):
                            out[k] = _plus(out[k], _times(a[k], factor, modulus), modulus)
