"""The protocol of a semiring, through which a question says what the fold is to compute.

Min and + give the least cost, for example, and + and × give the number of solutions. The standard
semirings are in `gspdom.semirings`.
"""

from __future__ import annotations

from typing import Protocol, TypeVar

from gspdom._errors import InputError

T = TypeVar("T")


class Semiring(Protocol[T]):
    """A commutative semiring. `gspdom.testing.check_semiring` tests its laws.

    The fold passes one value to many calls, so `add` and `mul` must not change their arguments.
    """

    @property
    def zero(self) -> T:
        """The sum over no solutions."""

    @property
    def one(self) -> T:
        """The product over no vertices."""

    def add(self, a: T, b: T, /) -> T:
        """Combine alternatives."""

    def mul(self, a: T, b: T, /) -> T:
        """Combine parts of one solution."""


def require_semiring(semiring: object, value: object = int) -> None:
    """Raise `InputError` unless `semiring` has all four members and `value` is callable."""
    for member in ("zero", "one", "add", "mul"):
        if not hasattr(semiring, member):
            raise InputError(f"A semiring needs `{member}`, and {semiring!r} has none.")
    if not callable(value):
        raise InputError(f"value must be a function of a vertex and a label, not {value!r}.")
