"""Parses a column of numbers that may have decimal commas and thousands separators.

A number such as `1,234` can be read in two ways. The column's unambiguous numbers show which mark
is which, and the rest are read accordingly.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from gspdom._base.numbers import is_number, may_be_grouped, parse_exact, ungrouped


class Notation(NamedTuple):
    """The decimal marks and thousands separators that a column's numbers agree on."""

    decimal: set[str]
    thousands: set[str]

    def value(self, text: str) -> int | Decimal | None:
        """The exact number, or None if the text is no number or is still ambiguous."""
        if may_be_grouped(text) and text[-4] not in self.decimal:
            return int(text[:-4] + text[-3:]) if text[-4] in self.thousands else None
        return parse_exact(ungrouped(text)[0])


def notation_of(numbers: Sequence[str], delimiter: str) -> Notation:
    """Infer the notation of a column from the texts of its cells.

    If no number settles the decimal mark, the table's delimiter may: semicolons suggest a comma.
    """
    clear = [ungrouped(text) for text in numbers if not may_be_grouped(text)]
    decimal = {mark for text, _ in clear for mark in ".," if mark in text and is_number(text)}
    thousands = {mark for _, mark in clear if mark}
    thousands |= {"." if mark == "," else "," for mark in decimal}
    unclear = {text[-4] for text in numbers if may_be_grouped(text)}
    if not decimal and len(unclear) == 1:
        decimal = {"," if delimiter == ";" else "."} - thousands
    return Notation(decimal - thousands, thousands - decimal)
