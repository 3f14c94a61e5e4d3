"""Exact counting polynomials by modular arithmetic, evaluation and interpolation.

A circuit and each label's exponent go in, and the coefficients come out. A count is a polynomial of
degree 0. A kernel evaluates the circuit at enough points, modulo enough primes. Newton
interpolation gives the coefficients modulo each prime, and the Chinese remainder theorem gives them
exactly.

A *lane* is one prime with one point, and the kernel works on several lanes at once. Residues are
doubles of either sign and at most 2**26 + 1 in size, so that a product of two is exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.circuit.wiring import LEAF_TABLE, UNIT, Circuit

PRIME_BITS = 26  # Every prime that is used exceeds 2**PRIME_BITS.

_CEILING = 2**27  # Every prime is below this.
_ROUNDER = 1.5 * 2**52  # Adding it and taking it away rounds to a whole number.
_MOST_LANES = 32  # in one pass over the circuit
_FREE_DOUBLES = 1 << 22  # that the tables may take, however small the circuit is


def coefficients(
    circuit: Circuit, allowed: Array, exponents: Sequence[int], bound: int
) -> list[int]:
    """For k = 0, 1, ..., how many solutions have labels whose `exponents` sum to k.

    No such count may exceed `bound`. `allowed[vertex, label]` says whether the vertex may take the
    label, and has a last row for the steps that close no vertex.
    """
    degree = max(exponents) * circuit.vertex_count
    primes = _primes(bound.bit_length() // PRIME_BITS + 1)
    modulus = np.repeat(primes, degree + 1)
    point = np.tile(np.arange(1, degree + 2), len(primes))
    pairs = list(zip(point.tolist(), modulus.tolist(), strict=True))
    powers = np.array([[pow(x, k, p) for x, p in pairs] for k in exponents])
    powers -= modulus * (2 * powers > modulus)
    values = np.concatenate(list(_evaluate(circuit, allowed, powers, modulus))).astype(np.int64)
    residues = interpolate((values % modulus).reshape(len(primes), -1), np.array(primes)[:, None])
    return from_remainders(residues, primes)


def from_remainders(residues: Array, moduli: Sequence[int]) -> list[int]:
    """For each column of `residues`, the least number from 0 with those remainders.

    Row `i` is modulo `moduli[i]`, and the moduli are pairwise coprime (Chinese remainder theorem).
    """
    product = math.prod(moduli)
    basis = [product // p * pow(product // p, -1, p) for p in moduli]
    return [sum(map(int.__mul__, basis, column)) % product for column in residues.T.tolist()]


def places(circuit: Circuit) -> tuple[Array, int]:
    """Lay out a circuit's tables so that the space of each is used again once it has been read.

    Returns the entry at which each step's table starts, and how many entries that takes in all.
    """
    place, following = np.empty((2, len(circuit.operation)), np.int64)
    return place, _allocate(circuit, place, following, np.full(64, -1), microseconds=len(place))


@cache
def _primes(count: int) -> list[int]:
    """The `count` largest primes below _CEILING, by a sieve. About one number in 19 is prime."""
    low = _CEILING - 40 * count - 1000
    is_prime = np.ones(_CEILING - low, np.bool_)
    for factor in range(2, math.isqrt(_CEILING) + 1):
        is_prime[-low % factor :: factor] = False
    primes: list[int] = (low + is_prime.nonzero()[0][-count:]).tolist()
    return primes


def _evaluate(circuit: Circuit, allowed: Array, powers: Array, modulus: Array) -> Iterator[Array]:
    """Yield the circuit's total in each lane, for as many lanes at a time as memory allows.

    `powers[label, lane]` is the label's factor, and `modulus[lane]` is the prime. The lanes are few
    enough for the tables to keep within the 8 bytes an entry that the budget was charged.
    """
    place, size = places(circuit)
    most = max(1, min(_MOST_LANES, max(_FREE_DOUBLES, int(circuit.offset[-1])) // size))
    # Take the fewest passes, and share the lanes evenly among them. Both divisions round up.
    width = -(-len(modulus) // -(-len(modulus) // most))
    tables = np.empty(size * width)
    for first in range(0, len(modulus), width):
        lanes = slice(first, first + width)
        prices, primes = np.ascontiguousarray(powers[:, lanes], np.float64), modulus[lanes] * 1.0
        is_priced = (prices != 1).any(axis=1)
        arguments = circuit, place, allowed, prices, is_priced, primes, 1 / primes, tables
        _fold(*arguments, microseconds=circuit.transition_count * width)
        yield tables[place[-1] * len(primes) :][: len(primes)].copy()


def interpolate(values: Array, primes: Array) -> Array:
    """For each row, the coefficients of the polynomial with these values at 1, 2, ...

    The method is Newton's divided differences, modulo the row's item in the column `primes`. The
    coefficients, lowest first, overwrite `values`.
    """
    count = values.shape[1]
    for k in range(1, count):
        inverse = np.array([[pow(k, -1, p)] for p in primes.ravel().tolist()])
        values[:, k:] = (values[:, k:] - values[:, k - 1 : -1]) * inverse % primes
    for k in range(count - 2, -1, -1):
        values[:, k:-1] = (values[:, k:-1] - (k + 1) * values[:, k + 1 :]) % primes
    return values


@Kernel
def _allocate(circuit: Circuit, place: Array, following: Array, free: Array) -> int:
    """Fill in `place`, and return the number of entries used.

    Sizes are rounded up to powers of two, with a free list for each. `free[k]` is the first step on
    the list of spent tables of size 2**k, or -1, and `following[step]` is the next.
    """

    def size_class(step: int) -> int:
        k, size = 0, np.int64(circuit.operations.size[circuit.operation[step]])
        while 1 << k < size:
            k += 1
        return k

    total = 0
    for step in range(len(place)):
        k = size_class(step)
        if free[k] >= 0:
            place[step], free[k] = place[free[k]], following[free[k]]
        else:
            place[step], total = total, total + (1 << k)
        for child in circuit.left[step], circuit.right[step]:
            if child > LEAF_TABLE:
                k = size_class(child)
                following[child], free[k] = free[k], child
    return total


@helper
def _reduced(x: float, prime: float, inverse: float) -> float:
    """`x` less the nearest multiple of `prime`, where `inverse` is 1 / `prime`."""
    return x - (x * inverse + _ROUNDER - _ROUNDER) * prime


@Kernel
def _fold(
    circuit: Circuit,
    place: Array,
    allowed: Array,
    prices: Array,
    is_priced: Array,
    primes: Array,
    inverses: Array,
    tables: Array,
) -> None:
    """Evaluate the circuit in `len(primes)` lanes, which lie side by side for each entry.

    `prices[label, lane]` is a label's factor, and `is_priced[label]` is false if that is 1 in every
    lane. `inverses` is 1 / `primes`.
    """
    size, start, lefts, rights, states, labels, _ = circuit.operations
    width = len(primes)
    for k in range(width):
        tables[place[UNIT] * width + k] = 1.0
    for step in range(LEAF_TABLE, len(place)):
        operation, vertex = circuit.operation[step], circuit.vertex[step]
        left, right, own = place[circuit.left[step]], place[circuit.right[step]], place[step]
        made = tables[own * width : (own + np.int64(size[operation])) * width]
        for i in range(len(made)):
            made[i] = 0.0
        for m in range(start[operation], start[operation + 1]):
            label = labels[m]
            if allowed[vertex, label]:
                a, b = tables[(left + lefts[m]) * width :], tables[(right + rights[m]) * width :]
                out = tables[(own + states[m]) * width :]
                if is_priced[label] and vertex < circuit.vertex_count:
                    for k in range(width):
                        term = _reduced(a[k] * b[k], primes[k], inverses[k]) * prices[label, k]
                        out[k] += _reduced(term, primes[k], inverses[k])
                else:
                    for k in range(width):
                        out[k] += _reduced(a[k] * b[k], primes[k], inverses[k])
        for i in range(0, len(made), width):
            out = made[i:]
            for k in range(width):
                out[k] = _reduced(out[k], primes[k], inverses[k])
