"""Weight files: a vertex's name and its weight on each row."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from gspdom._files import limits
from gspdom._files.faults import Fault, blaming, excerpt
from gspdom._files.numbers import is_number, may_be_grouped, parse_exact
from gspdom._files.rows import DELIMITERS, SPACES, Row, find_delimiter, split_rows
from gspdom._files.text import Line, capped, read_lines


class Weight(NamedTuple):
    """One row of a weight file."""

    line: int
    name: str
    value: int | Decimal


def read_weights(path: str, encoding: str | None) -> list[list[Weight]]:
    """Every way to read the file, the likeliest first.

    `Room 1,5` weighs `Room 1` at 5 or `Room` at 1.5, and only the graph can tell which.
    """
    with blaming(path):
        lines = list(capped(read_lines(path, encoding, [])))
        likeliest, readings = find_delimiter(lines), []
        for delimiter in dict.fromkeys((likeliest, *DELIMITERS, SPACES)):
            if delimiter in (likeliest, SPACES) or any(delimiter in t for _, t in lines[:100]):
                with suppress(Fault):
                    readings.append(_weights(lines, delimiter))
        return readings or [_weights(lines, likeliest)]


def _weights(lines: Sequence[Line], delimiter: str) -> list[Weight]:
    rows = _below_header(split_rows(lines, delimiter))
    if not rows:
        raise Fault(1, "found no weights; each row needs a vertex and a number")
    weights = [_weight(row) for row in rows]
    _check_decimal_marks([(row.line, row.filled[1]) for row in rows], delimiter)
    return weights


def _below_header(rows: list[Row]) -> list[Row]:
    """A row skipped by mistake is not lost in silence: its vertex is left without a weight."""
    top = enumerate(rows[: limits.HEADING])
    return rows[next((i for i, row in top if any(map(is_number, row.filled[1:]))), 0) :]


def _weight(row: Row) -> Weight:
    if len(row.filled) != 2:
        advice = "quote a name or a number that holds the delimiter"
        raise Fault(row.line, f"expected a vertex and its weight, found {row.shown}; {advice}")
    name, text = row.filled
    value = parse_exact(text)
    if value is None:
        advice = "write it like 1234.5 or 1234,5"
        raise Fault(row.line, f"the weight of {excerpt(name)} is {excerpt(text)}; {advice}")
    return Weight(row.line, name, value)


def _check_decimal_marks(numbers: Sequence[Line], delimiter: str) -> None:
    """Refuse 1,234 and 1.234 where the rest of the file does not show what the mark means."""
    shown = {
        mark for _, text in numbers for mark in ".," if mark in text and not may_be_grouped(text)
    }
    decimal = shown or ({",", "."} if delimiter == ";" else {"."})
    if not shown and len({text[-4] for _, text in numbers if may_be_grouped(text)}) > 1:
        decimal = set()
    for line, text in numbers:
        if may_be_grouped(text) and text[-4] not in decimal:
            advice = f"write {text[:-4]}{text[-3:]} or {text}0"
            raise Fault(line, f"{text!r} may hold a decimal mark or separate thousands; {advice}")
