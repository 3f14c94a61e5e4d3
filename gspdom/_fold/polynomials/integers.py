"""The choice of a type of big integer, for products of very long numbers."""

from __future__ import annotations

from typing import Any


def fastest_integer() -> Any:
    """`gmpy2.mpz`, which multiplies in nearly linear time, with the `gmp` extra; or else `int`."""
    try:
        from gmpy2 import mpz
    except ImportError:
        return int
    return mpz
