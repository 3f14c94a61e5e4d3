"""A change of variable that lowers the degree of a counting polynomial before it is folded.

Each label's exponent goes in. Out come smaller ones, and the way back to the true polynomial.

The folds hold a polynomial densely, so with label values such as (0, 10**6) nearly all their work
would go on zeros. A solution's value follows from how many of its vertices have each label. So the
fold may use any exponents from whose sum the true sum can be worked out.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import NamedTuple


class Substitution(NamedTuple):
    """The exponents to fold with, and the map from a solution's sum of those to its true sum."""

    exponents: Sequence[int]
    true_sum: Callable[[int], int] | None  # None if the exponents are the true ones

    def undone(self, coefficients: tuple[int, ...]) -> tuple[int, ...]:
        """The true polynomial, from the one that was folded. Neither has a trailing 0."""
        if self.true_sum is None:
            return coefficients
        found = Counter[int]()
        for exponent, count in enumerate(coefficients):
            if count:
                found[self.true_sum(exponent)] += count
        return tuple(map(found.get, range(max(found) + 1), repeat(0)))


def smaller_exponents(exponents: Sequence[int], vertices: int) -> Substitution:
    """Exponents to fold with in place of these, for a graph with this many vertices.

    They are divided by their common factor. Or, if that gives smaller ones, each distinct exponent
    gets a digit in base `vertices + 1`, which counts the vertices that have it.
    """
    factor, base, distinct = math.gcd(*exponents), vertices + 1, sorted({*exponents} - {0})
    if len(distinct) > 1 and base ** (len(distinct) - 1) < distinct[-1] // factor:
        digit = {exponent: base**i for i, exponent in enumerate(distinct)}
        return Substitution(
            [digit.get(exponent, 0) for exponent in exponents],
            lambda total: sum(e * (total // unit % base) for e, unit in digit.items()),
        )
    if factor > 1:
        return Substitution([e // factor for e in exponents], lambda total: total * factor)
    return Substitution(exponents, None)
