"""The generating function of a transfer's answers, which are polynomials in x or plain counts.

A recurrence is guessed from a random mixture of the table's entries, and then checked against the
matrix itself: it must hold for the whole table, and so for all later ones. That bounds the order of
the answers' own recurrence. Two sequences of orders a and b that share a + b terms are equal, so a
guess of that recurrence is proved by so many terms.

A polynomial is held as its value at a power of two. Each check takes one that is more than twice
any coefficient that could arise, so that only the polynomial 0 has the value 0.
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

_DIRECTION_BITS = 30
_BITS_PER_TRANSITION = 1_000  # Adding so many costs as much as a move with small numbers.
_WORK_PER_TERM = 20  # to unpack one coefficient

Side = tuple[Polynomial, ...]


class _Table(NamedTuple):
    counts: Array  # at x = 1, which bounds the coefficients
    values: Array  # at x = 2**bits
    bits: int


def generating_function(transfer: Transfer, exponents: Sequence[int]) -> tuple[Side, Side]:
    """The numerator and the denominator, in lowest terms, if label k counts x**exponents[k]."""
    sequences, order = _Sequences(transfer, exponents), 0
    growth = max(exponents) * len(transfer.family.cell)
    while True:
        for _ in range(max(1, SPARE_TERMS // len(transfer.cycle), len(sequences.projections) // 5)):
            sequences.run_cycle()
        guess = None if order else guess_recurrence(sequences.projections, growth, transfer.spend)
        if guess and sequences.table_satisfies(guess):
            order = len(transfer.preperiod) + (len(guess) - 1) * len(transfer.cycle)
        if order and (guess := guess_recurrence(sequences.terms, growth, transfer.spend)):
            is_enough = len(sequences.terms) >= order + len(guess)
            if (
                is_enough
                and (numerator := _numerator(sequences.terms, guess, transfer)) is not None
            ):
                return numerator, trimmed(guess)


class _Sequences:
    """The answers so far, and the mixture of the table at the start of each round of the cycle."""

    def __init__(self, transfer: Transfer, exponents: Sequence[int]) -> None:
        self.transfer, self.exponents = transfer, exponents
        self.terms: list[Polynomial] = []
        self.projections: list[Polynomial] = []
        self.largest: list[int] = []  # of the counts in each of those tables
        unit = counting(exponents, 0).initial_table()
        self.first = self.table = self._advance(transfer.preperiod, _Table(unit, unit, bits_for(1)))
        rng = random.Random(0)
        self.direction = np.array(
            [rng.getrandbits(_DIRECTION_BITS) for _ in self.table.counts], object
        )

    def run_cycle(self) -> None:
        self.projections.append(self._unpacked(self.table.values @ self.direction, self.table.bits))
        self.largest.append(self.table.counts.max())
        self.table = self._advance(self.transfer.cycle, self.table)

    def table_satisfies(self, recurrence: Sequence[Polynomial]) -> bool:
        """Whether it holds for every entry of the first tables, by Horner's rule."""
        bits = bits_for(_norm(recurrence) * max(1, *self.largest[: len(recurrence)]))
        first = self._widened(self.first, bits)
        steps = [Stage((), stage.to_next) for stage in self.transfer.cycle]
        total = first * 0
        for coefficient in recurrence:
            total = self._apply(steps, total, bits)[1] + packed(coefficient, bits) * first
        return not total.any()

    def _advance(self, stages: Sequence[Stage], table: _Table) -> _Table:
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
        """The budget must first allow for how long the numbers may get."""
        vertices = len(self.transfer.family.cell) * len(stages)
        longest = np.abs(table).max().bit_length() + bits * max(self.exponents) * vertices
        transitions = max(
            (len(operation.left) for stage in stages for operation in stage.to_next), default=0
        )
        self.transfer.spend(0, transitions * longest // 2)
        semiring = counting(self.exponents, bits)
        return self.transfer.run(semiring, stages, table, 1 + longest / _BITS_PER_TRANSITION)

    def _unpacked(self, value: int, bits: int) -> Polynomial:
        self.transfer.spend(_WORK_PER_TERM * value.bit_length() / bits)
        return unpacked(value, bits)

    def _widened(self, table: _Table, bits: int) -> Array:
        if bits == table.bits or not any(self.exponents):
            return table.values
        return np.array([repacked(v, table.bits, bits) for v in table.values], object)


def _numerator(
    terms: Sequence[Polynomial], recurrence: Sequence[Polynomial], transfer: Transfer
) -> Side | None:
    """The series times the recurrence, unless that goes on past the recurrence's own length."""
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
    return sum(abs(c) for coefficient in recurrence for c in coefficient)
