"""Standard semirings for `gspdom.fold`."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import zip_longest
from typing import Any, Generic, TypeVar

import attrs
import numpy as np

from gspdom._fold.semiring import Semiring

__all__ = ["BOOLEAN", "COUNTING", "MAX_PLUS", "MIN_COUNT", "MIN_PLUS", "POLYNOMIAL"]

_T = TypeVar("_T")


@attrs.frozen(getstate_setstate=False)
class _Semiring(Generic[_T]):
    zero: _T
    one: _T
    add: Callable[[_T, _T], _T]
    mul: Callable[[_T, _T], _T]

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if (state["add"], state["mul"]) == (max, _plus):  # MAX_PLUS, as it was first stored
            state = {**state, "mul": _plus_for_max}
        _Semiring.__init__(self, **state)


def _plus(a: Any, b: Any, zero: float = math.inf) -> Any:
    """Addition with infinities, for any kind of number, even a Decimal or an int past any float.

    Of two opposite infinities the semiring's `zero` wins, as it stands for no solution at all.
    """
    for infinity in zero, -zero:
        if infinity in (a, b):
            return a if a == infinity else b
    return a + b


def _plus_for_max(a: Any, b: Any) -> Any:
    return _plus(a, b, -math.inf)


def _cheaper(a: tuple[Any, int], b: tuple[Any, int]) -> tuple[Any, int]:
    return (a[0], a[1] + b[1]) if a[0] == b[0] else min(a, b)


def _together(a: tuple[Any, int], b: tuple[Any, int]) -> tuple[Any, int]:
    return _plus(a[0], b[0]), a[1] * b[1]


def _trimmed(coefficients: list[int]) -> tuple[int, ...]:
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return tuple(coefficients)


def _polynomial_sum(a: tuple[int, ...], b: tuple[int, ...]) -> tuple[int, ...]:
    return _trimmed([x + y for x, y in zip_longest(a, b, fillvalue=0)])


def _polynomial_product(a: tuple[int, ...], b: tuple[int, ...]) -> tuple[int, ...]:
    if not a or not b:
        return ()
    return _trimmed(np.convolve(np.array(a, object), np.array(b, object)).tolist())


BOOLEAN: Semiring[bool] = _Semiring(False, True, operator.or_, operator.and_)
"""Or and and: is there a solution in which every vertex's value is true?"""

COUNTING: Semiring[Any] = _Semiring(0, 1, operator.add, operator.mul)
"""Sum and product of any numbers: counts, probabilities, partition functions."""

MIN_PLUS: Semiring[Any] = _Semiring(math.inf, 0, min, _plus)
"""The least total value, or infinity if there is no solution."""

MAX_PLUS: Semiring[Any] = _Semiring(-math.inf, 0, max, _plus_for_max)
"""The greatest total value, or minus infinity if there is no solution."""

MIN_COUNT: Semiring[tuple[Any, int]] = _Semiring((math.inf, 0), (0, 1), _cheaper, _together)
"""Pairs (cost, count): the least total cost, and how many solutions have it."""

POLYNOMIAL: Semiring[tuple[int, ...]] = _Semiring((), (1,), _polynomial_sum, _polynomial_product)
"""Polynomials as tuples of coefficients, lowest first. `gspdom.polynomial` is much faster."""
