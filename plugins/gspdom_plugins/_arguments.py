"""Checks on the factories' arguments."""

from __future__ import annotations

from numbers import Integral

from gspdom import InputError


def natural(value: object, what: str) -> int:
    """`value` as an int, if it is a whole number that is not negative."""
    if not isinstance(value, Integral) or value < 0:
        raise InputError(f"{what} must be a whole number, 0 or more, not {value!r}.")
    return int(value)
