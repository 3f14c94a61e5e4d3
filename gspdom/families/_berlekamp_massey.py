"""The shortest recurrence that some terms suggest. Nothing here is a proof.

Terms and coefficients are polynomials in x. The recurrence is found modulo a prime at enough values
of x, and interpolated. At no value is it longer than the true one, so a guess that holds is least.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat, zip_longest
from operator import mul

import numpy as np

from gspdom._fold.polynomials.kronecker import Polynomial, trimmed
from gspdom._fold.polynomials.modular import interpolate

SPARE_TERMS = 4  # terms that a guess must foretell

_MERSENNE = (127, 521, 1279, 2203, 4423, 9689, 19937)  # 2**k - 1 is prime
_MARGIN_BITS = 32  # A coefficient that is so much less than the prime is hardly a remainder.
_WORK_PER_PRODUCT = 3


def guess_recurrence(
    terms: Sequence[Polynomial], growth: int, spend: Callable[[float], None]
) -> list[Polynomial] | None:
    """The least c, with c[0] = 1, such that the sum of c[i] terms[n - i] is 0 from n = len(c) - 1.

    None if there are too few terms to tell. The degree of a term rises by at most `growth`, so that
    of c[i] is at most `growth * i`.
    """
    scale, sizes = random.Random(0).getrandbits(120), list(map(len, terms))

    def at(point: int, prime: int) -> list[int]:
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
    return list(accumulate(repeat(base, count - 1), lambda a, b: a * b % prime, initial=1))


def _berlekamp_massey(terms: list[int], prime: int) -> list[int]:
    """Berlekamp and Massey's algorithm."""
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
