"""Find and prove the rational generating function of a family's counts.

A `Transfer` and an exponent for each label go in, and a numerator and a denominator come out. Each
member's answer is a polynomial in x, which is a plain count if all the exponents are 0.

A recurrence is guessed from a random projection of the tables, as in Wiedemann's algorithm, and
then checked against the matrix itself: it must hold for the whole table, and so for all later
tables. That bounds the order of the answers' own recurrence, which is guessed next. Two sequences
of orders a and b that share a + b terms are equal, so that many terms prove the second guess.

A polynomial is held as its value at a power of two (Kronecker substitution). Each check takes a
power that is more than twice any coefficient that could arise, so that only the polynomial 0 has
the value 0.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.polynomials.integers import fastest_integer
from gspdom._fold.polynomials.kronecker import (
    Polynomial,
    bits_for,
    packed,
    repacked,
    trimmed,
    unpacked,
)
from gspdom.families._array_semiring import counting
from gspdom.families._berlekamp_massey import SPARE_TERMS, guess_recurrence
from gspdom.families._transfer import Stage, Transfer

_DIRECTION_BITS = 30  # of each random weight in the projection
_BITS_PER_TRANSITION = 1_000  # Adding this many bits costs as much as one short transition.
_WORK_PER_TERM = 20  # to unpack one coefficient

Side = tuple[Polynomial, ...]  # a numerator or a denominator: a polynomial for each power of z


class _Table(NamedTuple):
    """A table of polynomials, evaluated at two points."""

    counts: Array  # at x = 1, which bounds the coefficients
    values: Array  # at x = 2**bits
    bits: int


def generating_function(transfer: Transfer, exponents: Sequence[int]) -> tuple[Side, Side]:
    """The numerator and denominator of the sum of answer(n) zⁿ, in lowest terms.

    Label k weighs x**exponents[k]. `transfer` raises if its budget runs out before there is a
    proof.
    """
    sequences = _Sequences(transfer, exponents)
    order = 0  # a bound on the order of the answers' recurrence, once one is proved
    growth = max(exponents) * len(transfer.family.cell)
    while True:
        for _ in range(max(1, SPARE_TERMS // len(transfer.cycle), len(sequences.projections) // 5)):
            sequences.run_cycle()
        guess = None if order else guess_recurrence(sequences.projections, growth, transfer.spend)
        if guess and sequences.table_satisfies(guess):
            order = len(transfer.preperiod) + (len(guess) - 1) * len(transfer.cycle)
        if order and (guess := guess_recurrence(sequences.terms, growth, transfer.spend)):
            if len(sequences.terms) < order + len(guess):
                continue  # There are too few terms to prove the guess.
            if (numerator := _numerator(sequences.terms, guess, transfer)) is not None:
                return numerator, trimmed(guess)


class _Sequences:
    """The two sequences from which recurrences are guessed, extended one cycle at a time."""

    def __init__(self, transfer: Transfer, exponents: Sequence[int]) -> None:
        self.transfer, self.exponents = transfer, exponents
        self.terms: list[Polynomial] = []  # each member's answer, from member 0
        self.projections: list[Polynomial] = []  # of the table at the start of each cycle
        self.largest: list[int] = []  # the largest count in each projected table
        unit = counting(exponents, 0).initial_table()
        start = _Table(unit, unit, bits_for(1))
        self.first = self.table = self._advance(transfer.preperiod, start)
        rng = random.Random(0)
        weights = [rng.getrandbits(_DIRECTION_BITS) for _ in self.table.counts]
        self.direction = np.array(weights, object)  # Tables are projected onto it.

    def run_cycle(self) -> None:
        """Record the current table's projection, then apply every stage of the cycle once."""
        self.projections.append(self._unpacked(self.table.values @ self.direction, self.table.bits))
        self.largest.append(self.table.counts.max())
        self.table = self._advance(self.transfer.cycle, self.table)

    def table_satisfies(self, recurrence: Sequence[Polynomial]) -> bool:
        """Whether the recurrence holds for every entry of the tables at the first cycles' starts.

        It evaluates the recurrence at the cycle's matrix, times the first table, by Horner's rule.
        """
        bits = bits_for(_norm(recurrence) * max(1, *self.largest[: len(recurrence)]))
        first = self._widened(self.first, bits)
        steps = [Stage((), stage.to_next) for stage in self.transfer.cycle]
        total = first * 0
        for coefficient in recurrence:
            total = self._apply(steps, total, bits)[1] + packed(coefficient, bits) * first
        return not total.any()

    def _advance(self, stages: Sequence[Stage], table: _Table) -> _Table:
        """Apply the stages, add their answers to `terms`, and return the last table.

        The plain counts are computed first, as they show how many bits a coefficient needs.
        """
        answers, counts = self._apply(stages, table.counts, 0)
        bits, values = table.bits, counts
        if (largest := max(*answers, counts.sum() << _DIRECTION_BITS)) >> bits - 1:
            bits = bits_for(largest << largest.bit_length() // 4)
        if any(self.exponents):
            answers, values = self._apply(stages, self._widened(table, bits), bits)
        self.terms += (self._unpacked(answer, bits) for answer in answers)
        self.transfer.reached = max(self.transfer.reached, len(self.terms))
        return _Table(counts, values, bits)

    def _apply(self, stages: Sequence[Stage], table: Array, bits: int) -> tuple[list[int], Array]:
        """Run the stages at x = 2**bits, if the budget allows for the longest integers possible."""
        vertices = len(self.transfer.family.cell) * len(stages)
        longest = np.abs(table).max().bit_length() + bits * max(self.exponents) * vertices
        operations = (operation for stage in stages for operation in stage.to_next)
        transitions = max((len(operation.left) for operation in operations), default=0)
        self.transfer.spend(0, transitions * longest // 2)
        semiring = counting(self.exponents, bits)
        return self.transfer.run(semiring, stages, table, 1 + longest / _BITS_PER_TRANSITION)

    def _unpacked(self, value: int, bits: int) -> Polynomial:
        """The polynomial with this value at x = 2**bits. The work is charged to the budget."""
        self.transfer.spend(_WORK_PER_TERM * value.bit_length() / bits)
        return unpacked(value, bits)

    def _widened(self, table: _Table, bits: int) -> Array:
        """The table's polynomials evaluated at x = 2**bits."""
        if bits == table.bits or not any(self.exponents):
            return table.values
        return np.array([repacked(v, table.bits, bits) for v in table.values], object)


def _numerator(
    terms: Sequence[Polynomial], recurrence: Sequence[Polynomial], transfer: Transfer
) -> Side | None:
    """The power series of `terms` times `recurrence`, or None if the terms do not satisfy it.

    They satisfy it if the product's coefficients are 0 from index `len(recurrence) - 1` on.
    """
    bits, integer = bits_for(_norm(recurrence) * max(1, *map(sum, terms))), fastest_integer()
    left, right = ([integer(packed(p, bits)) for p in side] for side in (recurrence, terms))
    product = []
    for n in range(len(terms)):
        size = sum(factor.bit_length() for factor in left[: n + 1]) * right[n].bit_length()
        transfer.spend(len(left) + size / _BITS_PER_TRANSITION**2)
        product.append(sum(map(mul, left, right[n::-1])))
    if any(product[len(recurrence) - 1 :]):
        return None
    return trimmed([unpacked(value, bits) for value in product])


def _norm(recurrence: Sequence[Polynomial]) -> int:
    """The sum of the absolute values of all the recurrence's integer coefficients."""
    return sum(abs(c) for coefficient in recurrence for c in coefficient)
