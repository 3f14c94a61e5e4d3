"""Costs in a type that kernels can add and subtract without error.

Random floats, taken as the decimals that they print as, need some 80 bits. Python's integers would
leave the kernels uncompiled, so such a cost travels as a complex number whose two parts are its
high and low limbs. Sums of each limb stay exact, and the sign of their float sum is the true sign.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, helper

_MANTISSA = 53
_HEADROOM = 3  # bits, as a comparison adds a margin to one sum and takes away another


def for_kernels(costs: Array, infinity: Any, terms: int, transitions: float) -> Array:
    """Machine integers, limbs, or else Python's integers. A sum has at most `terms` of them."""
    if not costs.dtype.hasobject:
        return costs.astype(np.int64, copy=False)
    low_bits = infinity.bit_length() + _HEADROOM - _MANTISSA
    fits = low_bits + terms.bit_length() + _HEADROOM <= _MANTISSA
    if not fits or transitions <= tuning.LIMB_TRANSITIONS:
        return costs
    low = costs & ((1 << low_bits) - 1)
    limbs: Array = (costs - low).astype(np.float64) + 1j * low.astype(np.float64)
    return limbs


@helper
def below(a: Any, b: Any) -> Any:
    """Whether one cost is less than another."""
    difference = a - b
    return difference.real + difference.imag < 0


def whole(cost: Any) -> int:
    """The cost as an integer again."""
    return int(cost.real) + int(cost.imag)
