"""Kronecker substitution: an integer polynomial in x, packed as its value at x = 2**bits.

These functions turn a tuple of coefficients into that one integer, and back. Each coefficient has a
*field* of `bits` bits, which is a whole number of bytes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

Polynomial: TypeAlias = tuple[int, ...]  # the coefficients, lowest first, without a trailing 0

T = TypeVar("T")


def trimmed(items: Sequence[T]) -> tuple[T, ...]:
    """The items as a tuple, without the zeros at the end."""
    return tuple(items[: next((k for k in range(len(items), 0, -1) if items[k - 1]), 0)])


def bits_for(largest: int) -> int:
    """The bits of a field, in whole bytes, that holds coefficients from -`largest` to `largest`."""
    return 8 * (largest.bit_length() // 8 + 1)


def packed(polynomial: Polynomial, bits: int) -> int:
    """The polynomial's value at x = 2**bits. Each coefficient must fit a field, with its sign."""
    width, half = bits // 8, 1 << bits - 1
    raised = b"".join((c + half).to_bytes(width, "little") for c in polynomial)
    return int.from_bytes(raised, "little") - _halves(len(polynomial), bits)


def unpacked(value: Any, bits: int) -> Polynomial:
    """The one polynomial that has this value at x = 2**bits, and whose coefficients fit a field."""
    raised, half = int(value) + _halves(value.bit_length() // bits + 1, bits), 1 << bits - 1
    return trimmed([field - half for field in fields(raised, bits)])


def fields(value: int, bits: int) -> Iterator[int]:
    """The digits in base 2**bits of a number that is not negative, lowest first."""
    data, width = value.to_bytes((value.bit_length() + 7) // 8, "little"), bits // 8
    return (int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width))


def repacked(value: int, bits: int, new_bits: int) -> int:
    """A packed polynomial with fields of `new_bits` instead. No coefficient may be negative."""
    count, width = value.bit_length() // bits + 1, min(bits, new_bits) // 8
    old = np.frombuffer(value.to_bytes(count * bits // 8, "little"), np.uint8).reshape(count, -1)
    new = np.zeros((count, new_bits // 8), np.uint8)
    new[:, :width] = old[:, :width]
    return int.from_bytes(new.tobytes(), "little")


def _halves(count: int, bits: int) -> int:
    """Half of 2**bits in each of `count` fields. Adding it leaves no coefficient negative."""
    return int.from_bytes((1 << bits - 1).to_bytes(bits // 8, "little") * count, "little")
