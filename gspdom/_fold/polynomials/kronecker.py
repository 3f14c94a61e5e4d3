"""Integer polynomials in x, and the same packed into one integer as their value at x = 2**bits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

Polynomial: TypeAlias = tuple[int, ...]  # lowest first, without a trailing 0

T = TypeVar("T")


def trimmed(items: Sequence[T]) -> tuple[T, ...]:
    """Without the zeros at the end."""
    return tuple(items[: next((k for k in range(len(items), 0, -1) if items[k - 1]), 0)])


def bits_for(largest: int) -> int:
    """Whole bytes, with room for a coefficient of this size and either sign."""
    return 8 * (largest.bit_length() // 8 + 1)


def packed(polynomial: Polynomial, bits: int) -> int:
    """Its value. The coefficients must fit."""
    width, half = bits // 8, 1 << bits - 1
    raised = b"".join((c + half).to_bytes(width, "little") for c in polynomial)
    return int.from_bytes(raised, "little") - _halves(len(polynomial), bits)


def unpacked(value: Any, bits: int) -> Polynomial:
    """The one polynomial with this value whose coefficients fit."""
    raised, half = int(value) + _halves(value.bit_length() // bits + 1, bits), 1 << bits - 1
    return trimmed([field - half for field in fields(raised, bits)])


def fields(value: int, bits: int) -> Iterator[int]:
    """The digits of a number from 0 in the base 2**bits, lowest first."""
    data, width = value.to_bytes((value.bit_length() + 7) // 8, "little"), bits // 8
    return (int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width))


def repacked(value: int, bits: int, new_bits: int) -> int:
    """The same polynomial at another power of two. No coefficient may be negative."""
    count, width = value.bit_length() // bits + 1, min(bits, new_bits) // 8
    old = np.frombuffer(value.to_bytes(count * bits // 8, "little"), np.uint8).reshape(count, -1)
    new = np.zeros((count, new_bits // 8), np.uint8)
    new[:, :width] = old[:, :width]
    return int.from_bytes(new.tobytes(), "little")


def _halves(count: int, bits: int) -> int:
    """Half of 2**bits in each field, which makes every coefficient positive."""
    return int.from_bytes((1 << bits - 1).to_bytes(bits // 8, "little") * count, "little")
