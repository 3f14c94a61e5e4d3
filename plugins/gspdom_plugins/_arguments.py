"""Check the arguments of the functions that make problems, such as `distance(k)`."""

from __future__ import annotations

from numbers import Integral

from gspdom import InputError


def natural(value: object, what: str) -> int:
    """Return `value` as an int, or raise `InputError` about `what` unless it is 0, 1, 2, ..."""
    if not isinstance(value, Integral) or value < 0:
        raise InputError(f"{what} must be a whole number, 0 or more, not {value!r}.")
    return int(value)
