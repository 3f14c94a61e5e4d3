"""The number of solutions for every n, as a rational generating function.

A recurrence is guessed from a random mixture of the table's entries, and then checked against the
matrix itself: it must hold for the whole table, and so for all later ones. That bounds the order of
the counts' own recurrence, which twice as many terms therefore prove.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from itertools import zip_longest
from operator import mul

import attrs
import numpy as np

from gspdom import _tuning as tuning
from gspdom._kernel import Array
from gspdom._meter import checked_limits
from gspdom._problem.registry import ProblemLike
from gspdom._questions.sums import count
from gspdom._tuning import DEFAULT_BUDGET
from gspdom.families import _printing
from gspdom.families._family import Family, copies
from gspdom.families._transfer import Algebra, served, transfer_for

_MERSENNE = (127, 521, 1279, 2203, 4423, 9689, 19937)  # 2**k - 1 is prime
_SPARE = 4  # terms that a guess must foretell


@attrs.frozen(repr=False)
class Recurrence:
    """The number of solutions a(n) for every n from 1. Call it with n.

    The sum of a(n) xⁿ is `numerator / denominator`, in lowest terms. It prints as a recurrence.

    Attributes:
        numerator: Integer coefficients, lowest first.
        denominator: The same, and the first is 1.
    """

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]

    def __call__(self, n: int) -> int:
        """The count for the member with n copies, in log n steps (Bostan and Mori)."""
        n, top, bottom = (
            copies(n),
            np.array([*self.numerator, 0, 0], object),
            np.array(self.denominator, object),
        )
        while n:
            mirror = bottom * np.resize([1, -1], len(bottom))
            top = np.append(np.convolve(top, mirror)[n % 2 :: 2], 0)
            bottom, n = np.convolve(bottom, mirror)[::2], n // 2
        return int(top[0])

    def __repr__(self) -> str:
        return _printing.recurrence(self.numerator, self.denominator, _printing.TEXT)

    def _repr_latex_(self) -> str:
        return f"${_printing.recurrence(self.numerator, self.denominator, _printing.LATEX)}$"


def recurrence(
    family: Family, problem: ProblemLike, *, budget: float = DEFAULT_BUDGET
) -> Recurrence:
    """The exact number of solutions of every member of a family.

    The arguments and the errors are those of `formula`.

    Examples:
        >>> import networkx as nx
        >>> from gspdom.families import strip
        >>> paths = recurrence(strip(nx.empty_graph(1)), "domination")
        >>> paths.numerator, paths.denominator, paths(6)
        ((0, 1, 2, 1), (1, -1, -1, -1), 31)
    """
    compiled, limits = served(family, problem), checked_limits(budget)
    compiled.require_unique("a recurrence")
    algebra = Algebra(np.add, np.multiply, 0, 1, np.ones(len(compiled.worth.units), object))
    limits = limits.at_most(tuning.RECURRENCE_WORK * budget)
    transfer, rng = transfer_for(family, compiled.rule.vertex, algebra, limits), random.Random(0)
    first = table = transfer.first_table()
    mix, mixed = np.array([rng.getrandbits(30) for _ in table], object), list[int]()
    early = (count(family.graph(n), problem, budget=budget) for n in range(1, transfer.first))
    counts, cell = [0, *early], len(family.cell)

    def advance(table: Array) -> Array:
        dearness = 1 + len(counts) * cell / 1000  # The numbers grow with each copy,
        transfer.meter.spend(20 * len(counts) * dearness)  # and so does the work of guessing.
        return transfer.advance(table, dearness)

    def holds_for_the_table(coefficients: Sequence[int]) -> bool:
        total = first * 0
        for coefficient in coefficients:
            total = advance(total) + coefficient * first
        return not total.any()

    proved = 0
    while True:
        for _ in range(max(_SPARE, len(mixed) // 4)):
            counts.append(int(transfer.total(table)))
            mixed.append(table @ mix)
            table = advance(table)
        if not proved and (guess := _shortest(mixed)) and holds_for_the_table(guess):
            proved = transfer.first + len(guess)
        if proved and len(counts) >= 2 * proved + _SPARE and (found := _shortest(counts)):
            numerator = np.convolve(np.array(counts, object), np.array(found, object))[
                : len(found) - 1
            ]
            return Recurrence(_trimmed(numerator.tolist()), _trimmed(found))


def _shortest(terms: Sequence[int]) -> list[int] | None:
    """The least c, with c[0] = 1, such that the sum of c[i] terms[n - i] is 0 from n = len(c) - 1.

    None if there are too few terms to tell. It is found modulo a prime and checked exactly.
    """
    for exponent in _MERSENNE:
        prime = 2**exponent - 1
        found = [c - prime * (2 * c > prime) for c in _massey([t % prime for t in terms], prime)]
        if 2 * len(found) + _SPARE > len(terms):
            return None
        windows = (terms[n - len(found) : n] for n in range(len(found), len(terms) + 1))
        if not any(sum(map(mul, found, reversed(window))) for window in windows):
            return found
    return None


def _massey(terms: list[int], prime: int) -> list[int]:
    """Berlekamp and Massey's algorithm."""
    current, previous, order, gap, slip = [1], [1], 0, 1, 1
    for n in range(len(terms)):
        error = sum(map(mul, current, terms[n::-1])) % prime
        if error:
            factor, shifted = error * pow(slip, -1, prime), [0] * gap + previous
            better = [
                (a - factor * b) % prime for a, b in zip_longest(current, shifted, fillvalue=0)
            ]
            if 2 * order <= n:
                previous, order, gap, slip = current, n + 1 - order, 0, error
            current = better
        gap += 1
    return [*current, *[0] * order][: order + 1]


def _trimmed(coefficients: list[int]) -> tuple[int, ...]:
    return (
        tuple(np.trim_zeros(np.array(coefficients, object), "b").tolist())
        if any(coefficients)
        else ()
    )
