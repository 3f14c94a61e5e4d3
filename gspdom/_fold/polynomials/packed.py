"""The semiring of polynomials, each packed into one big integer (Kronecker substitution).

The generic fold runs in it, and one multiplication of integers is then a whole convolution.
"""

from __future__ import annotations

from typing import Any, Self, TypeAlias

import attrs

from gspdom._base import tuning
from gspdom._fold.polynomials.integers import fastest_integer
from gspdom._fold.polynomials.kronecker import bits_for, fields

Packed: TypeAlias = tuple[int, Any]
"""(k, n) is x**k times the polynomial whose value at x = 2**bits is n (Kronecker substitution)."""


@attrs.frozen
class PackedPolynomials:
    """The semiring of packed polynomials, with `bits` bits for each coefficient.

    Only the final coefficients need fit in `bits`, as evaluation at x = 2**bits is exact.
    """

    bits: int
    zero: Packed
    one: Packed

    @classmethod
    def holding(cls, largest: int) -> Self:
        """The semiring for a result whose coefficients are at most `largest`."""
        bits = bits_for(largest)
        integer = fastest_integer() if bits > tuning.GMP_BITS else int
        return cls(bits, (0, integer(0)), (0, integer(1)))

    def power(self, exponent: int) -> Packed:
        """x to the given power."""
        return (exponent, self.one[1]) if exponent else self.one

    def add(self, a: Packed, b: Packed) -> Packed:
        if a[0] > b[0]:
            a, b = b, a
        return a[0], a[1] + (b[1] if a[0] == b[0] else b[1] << self.bits * (b[0] - a[0]))

    def mul(self, a: Packed, b: Packed) -> Packed:
        return a[0] + b[0], a[1] if b[1] == 1 else b[1] if a[1] == 1 else a[1] * b[1]

    def coefficients(self, polynomial: Packed) -> tuple[int, ...]:
        """The coefficients, lowest first, of a packed polynomial that is not zero."""
        lowest, number = polynomial
        return (0,) * lowest + tuple(fields(int(number), self.bits))
