"""Counting polynomials and short counts by schoolbook multiplication, in a kernel.

A circuit and each label's exponent go in, and the coefficients come out. The circuit is folded once
for each of several moduli of 50 bits, and the Chinese remainder theorem combines the results.

A table's polynomials are only as long as its piece is large, and adding an edge only shifts and
adds them. So this is faster than the evaluation in `modular.py`, unless long polynomials often meet
or memory is short.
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
_MASK = 2**54 - 1  # low bits that are enough to hold 3 × _CEILING


def coefficients(
    circuit: Circuit, allowed: Array, exponents: Sequence[int], bound: int, most_bytes: float
) -> list[int] | None:
    """For k = 0, 1, ..., how many solutions have labels whose `exponents` sum to k.

    The first four arguments are those of `modular.coefficients`. Returns None if that function
    would do less work, or if the tables here would take more than `most_bytes`.
    """
    lengths = _lengths(circuit, max(exponents))
    transitions = np.diff(circuit.operations.start)[circuit.operation].astype(np.float64)
    work = float(transitions @ (lengths[circuit.left] * lengths[circuit.right]))
    longest = int(lengths.max())
    if work > tuning.LANES_PER_TERM * circuit.transition_count * longest:
        return None
    place, size = modular.places(circuit)
    if 8 * size * longest > most_bytes:
        return None
    tables, shifts = np.empty(size * longest, np.int64), np.array(exponents, np.int64)
    moduli, residues = _moduli(bound), []
    for modulus in moduli:
        _fold(
            circuit, place * longest, lengths, allowed, shifts, modulus, tables, microseconds=work
        )
        residues.append(tables[place[-1] * longest :][: lengths[-1]].copy())
    return modular.from_remainders(np.array(residues), moduli)


def _lengths(circuit: Circuit, largest_exponent: int) -> Array:
    """For each step, one more than the highest degree that its table's polynomials can have."""
    if not largest_exponent:
        return np.ones(len(circuit.operation), np.int64)
    lengths = [1] * len(circuit.operation)
    left, right, vertex = circuit.left.data, circuit.right.data, circuit.vertex.data
    for step in range(LEAF_TABLE, len(lengths)):
        own = largest_exponent * (vertex[step] < circuit.vertex_count)
        lengths[step] = lengths[left[step]] + lengths[right[step]] - 1 + own
    return np.array(lengths, np.int64)


def _moduli(bound: int) -> list[int]:
    """Pairwise coprime numbers just below _CEILING, whose product exceeds `bound`."""
    found, product, candidate = [], 1, _CEILING
    while product <= max(bound, 1):
        candidate -= 1
        if math.gcd(candidate, product) == 1:
            found.append(candidate)
            product *= candidate
    return found


@helper
def _plus(a: int, b: int, modulus: int) -> int:
    """`(a + b) % modulus`, for `a` and `b` below `modulus`."""
    return a + b - modulus if a + b >= modulus else a + b


@helper
def _times(a: int, b: int, modulus: int) -> int:
    """`a * b % modulus`, for `a` and `b` below `modulus`, which is below _CEILING.

    The two products may overflow: compiled integers wrap at 64 bits, and interpreted ones do not. A
    kernel may overflow only where it then keeps just low bits, which are the same either way. Here
    the low 54 are enough, as the quotient is right to within 1, which leaves `rest` below 3 ×
    modulus.
    """
    quotient = int(float(a) * float(b) / modulus)
    rest = ((a * b & _MASK) - (quotient * modulus & _MASK) + modulus) & _MASK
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
    """Fold the circuit's polynomials modulo `modulus`. `shifts` has each label's exponent.

    Coefficient `k` of a step's entry `e` lies at `tables[place[step] + e × lengths[step] + k]`.
    """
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
