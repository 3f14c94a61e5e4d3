"""A column of numbers as people write them, with decimal commas and marks between thousands."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from gspdom._base.numbers import is_number, may_be_grouped, parse_exact, ungrouped


class Notation(NamedTuple):
    """The marks, as far as a column's clear numbers agree on them."""

    decimal: set[str]
    thousands: set[str]

    def value(self, text: str) -> int | Decimal | None:
        """None for no number, and for one like `1,234` that may be read in two ways."""
        if may_be_grouped(text) and text[-4] not in self.decimal:
            return int(text[:-4] + text[-3:]) if text[-4] in self.thousands else None
        return parse_exact(ungrouped(text)[0])


def notation_of(numbers: Sequence[str], delimiter: str) -> Notation:
    """That of a column in a table with this delimiter."""
    clear = [ungrouped(text) for text in numbers if not may_be_grouped(text)]
    decimal = {mark for text, _ in clear for mark in ".," if mark in text and is_number(text)}
    thousands = {mark for _, mark in clear if mark}
    thousands |= {"." if mark == "," else "," for mark in decimal}
    unclear = {text[-4] for text in numbers if may_be_grouped(text)}
    if not decimal and len(unclear) == 1:
        decimal = {"," if delimiter == ";" else "."} - thousands
    return Notation(decimal - thousands, thousands - decimal)
