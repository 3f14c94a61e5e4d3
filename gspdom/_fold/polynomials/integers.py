"""Integers for long products."""

from __future__ import annotations

from typing import Any


def fastest_integer() -> Any:
    """GMP's integers, which multiply in nearly linear time, if the `gmp` extra is installed."""
    try:
        from gmpy2 import mpz
    except ImportError:
        return int
    return mpz
