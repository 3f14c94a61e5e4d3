"""`check_semiring`: try the laws of a commutative semiring on sample values.

A semiring and a few of its values go in. The first law that fails is raised as a `PluginError`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from copy import deepcopy
from itertools import product
from typing import Any, TypeVar

from gspdom._errors import InputError, PluginError
from gspdom._fold.semiring import Semiring, require_semiring

T = TypeVar("T")

# For each law: how many values it takes, and its two sides.
_LAWS: dict[str, tuple[int, Callable[..., tuple[Any, Any]]]] = {
    "a + zero = a": (1, lambda s, a: (s.add(a, s.zero), a)),
    "a * one = a": (1, lambda s, a: (s.mul(a, s.one), a)),
    "a * zero = zero": (1, lambda s, a: (s.mul(a, s.zero), s.zero)),
    "a + b = b + a": (2, lambda s, a, b: (s.add(a, b), s.add(b, a))),
    "a * b = b * a": (2, lambda s, a, b: (s.mul(a, b), s.mul(b, a))),
    "(a + b) + c = a + (b + c)": (
        3,
        lambda s, a, b, c: (s.add(s.add(a, b), c), s.add(a, s.add(b, c))),
    ),
    "(a * b) * c = a * (b * c)": (
        3,
        lambda s, a, b, c: (s.mul(s.mul(a, b), c), s.mul(a, s.mul(b, c))),
    ),
    "a * (b + c) = a * b + a * c": (
        3,
        lambda s, a, b, c: (s.mul(a, s.add(b, c)), s.add(s.mul(a, b), s.mul(a, c))),
    ),
}


def check_semiring(
    semiring: Semiring[T], values: Iterable[T], *, equal: Callable[[T, T], object] = operator.eq
) -> None:
    """Check the laws of a commutative semiring on all triples of `values`, `zero` and `one`.

    It also checks that `add` and `mul` leave their arguments alone.

    Args:
        semiring: An object with `zero`, `one`, `add` and `mul`.
        values: A handful of its values.
        equal: The test for equality. Pass `math.isclose` for floats.

    Raises:
        PluginError: A law fails. The message names it and gives the values.

    Examples:
        >>> from gspdom.semirings import MIN_PLUS
        >>> check_semiring(MIN_PLUS, [-2, 3, 7])
    """
    require_semiring(semiring)
    if not (given := list(values)):
        raise InputError("check_semiring needs at least one value to try the laws on.")
    samples = [*given, semiring.zero, semiring.one]
    name = f"Semiring {type(semiring).__name__!r}"
    for member, pair in product(("add", "mul"), product(samples, repeat=2)):
        copies = tuple(map(deepcopy, pair))
        try:
            getattr(semiring, member)(*copies)
        except Exception as error:
            raise PluginError(f"{name}: {member}{pair!r} raised {error!r}.") from error
        if not all(map(equal, copies, pair)):
            raise PluginError(f"{name}: {member}{pair!r} changed its arguments to {copies!r}.")
    for law, (arity, sides) in _LAWS.items():
        for chosen in product(samples, repeat=arity):
            left, right = sides(semiring, *chosen)
            if not equal(left, right):
                case = ", ".join(f"{x} = {v!r}" for x, v in zip("abc", chosen, strict=False))
                raise PluginError(
                    f"{name}: the law {law} fails for {case}. The sides are {left!r} and {right!r}."
                )
