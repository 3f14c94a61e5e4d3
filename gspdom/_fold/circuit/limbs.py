"""Long integer costs in a type that kernels can add and subtract without error.

Random floats, taken as the decimals that they print as, need some 80 bits once they are scaled to
integers. Python's integers would leave the kernels uncompiled, so `for_kernels` splits such a cost
into two *limbs*, as multiple-precision arithmetic does. They travel as a complex number, whose real
part has the high bits and whose imaginary part has the low bits. Sums of each limb stay exact, and
the float sum of the two limbs has the true sign.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, helper

_MANTISSA = 53  # bits of a double
_HEADROOM = 3  # spare bits, as a comparison adds an exchange cost to one sum and takes away another


def for_kernels(costs: Array, infinity: Any, terms: int, transitions: float) -> Array:
    """The costs as machine integers if they are such, or else as limbs or Python's integers.

    `infinity` bounds the costs, and a sum has at most `terms` of them. Limbs are used only if such
    sums stay exact, and if the fold has enough `transitions` to repay loading another kernel.
    """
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
    """Whether cost `a` is less than cost `b`. It serves integers and limbs alike."""
    difference = a - b
    return difference.real + difference.imag < 0


def as_integer(cost: Any) -> int:
    """A cost as one of Python's integers, whether or not it is in limbs."""
    return int(cost.real) + int(cost.imag)
