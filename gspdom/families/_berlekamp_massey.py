"""Guess the shortest linear recurrence of a sequence, by the Berlekamp-Massey algorithm.

The first terms go in and the recurrence's coefficients come out. Both are integer polynomials in x.
The recurrence is found modulo a prime at enough values of x, and interpolated. If its coefficients
come too near the prime, a larger prime is tried.

Nothing here is a proof. But at no value of x is the recurrence longer than the true one, so a guess
that is later proved is also the shortest.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat, zip_longest
from operator import mul

import numpy as np

from gspdom._fold.polynomials.kronecker import Polynomial, trimmed
from gspdom._fold.polynomials.modular import interpolate

SPARE_TERMS = 4  # A guess must predict this many terms beyond those that determine it.

_MERSENNE = (127, 521, 1279, 2203, 4423, 9689, 19937)  # 2**k - 1 is prime
# A residue that is this many bits shorter than the prime is taken for the coefficient itself.
_MARGIN_BITS = 32
_WORK_PER_PRODUCT = 3  # for one multiplication modulo the prime


def guess_recurrence(
    terms: Sequence[Polynomial], growth: int, spend: Callable[[float], None]
) -> list[Polynomial] | None:
    """The shortest c with c[0] = 1 and sum(c[i] * terms[n - i]) = 0 for all n >= len(c) - 1.

    Returns None if there are too few terms to tell. The degree rises by at most `growth` from one
    term to the next, so c[i] has degree at most `growth * i`. `spend` is called with the work about
    to be done, and may raise.
    """
    scale, sizes = random.Random(0).getrandbits(120), list(map(len, terms))

    def at(point: int, prime: int) -> list[int]:
        """The recurrence at x = point * scale, modulo the prime."""
        spend(_WORK_PER_PRODUCT * (sum(sizes) + len(terms) ** 2 / 2))
        powers = _powers(point * scale, max(sizes), prime)
        return _berlekamp_massey([sum(map(mul, term, powers)) % prime for term in terms], prime)

    for prime in (2**exponent - 1 for exponent in _MERSENNE):
        found = [at(1, prime)]
        length, points = len(found[0]), growth * (len(found[0]) - 1) + 1
        if 2 * length + SPARE_TERMS > len(terms):
            return None
        spend(_WORK_PER_PRODUCT * length * points**2)
        found += (at(point, prime) for point in range(2, points + 1))
        if any(len(each) != length for each in found):
            return None
        rows = interpolate(np.array(found, object).T, np.array([[prime]], object))
        rows = rows * np.array(_powers(pow(scale, -1, prime), points, prime), object) % prime
        rows[2 * rows > prime] -= prime
        if np.abs(rows).max() < prime >> _MARGIN_BITS:
            return list(map(trimmed, rows.tolist()))
    return None


def _powers(base: int, count: int, prime: int) -> list[int]:
    """The first `count` powers of `base` modulo the prime, from 1."""
    return list(accumulate(repeat(base, count - 1), lambda a, b: a * b % prime, initial=1))


def _berlekamp_massey(terms: list[int], prime: int) -> list[int]:
    """The coefficients of the terms' shortest recurrence modulo the prime. The first is 1."""
    current, previous, order, shift, last_discrepancy = [1], [1], 0, 1, 1
    for n in range(len(terms)):
        discrepancy = sum(map(mul, current, terms[n::-1])) % prime
        if discrepancy:
            factor, shifted = discrepancy * pow(last_discrepancy, -1, prime), [0] * shift + previous
            better = [
                (a - factor * b) % prime for a, b in zip_longest(current, shifted, fillvalue=0)
            ]
            if 2 * order <= n:
                previous, order, shift, last_discrepancy = current, n + 1 - order, 0, discrepancy
            current = better
        shift += 1
    return [*current, *[0] * order][: order + 1]
