"""Weight files: a vertex's name and its weight on each row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from gspdom._files import limits
from gspdom._files.faults import Fault, blaming, excerpt
from gspdom._files.headings import plain
from gspdom._files.numbers import is_number, may_be_grouped, parse_exact, ungrouped
from gspdom._files.rows import DELIMITERS, SPACES, Row, find_delimiter, split_rows
from gspdom._files.text import Line, capped, read_lines

_WEIGHT_FIRST = re.compile(r"(?:weight|cost) (?:vertex|node|id|name)")
_NUMERIC_START = re.compile(r"[+-]?[.,]?\d")


class Weight(NamedTuple):
    """One row of a weight file."""

    line: int
    name: str
    value: int | Decimal


class _Cells(NamedTuple):
    line: int
    name: str
    number: str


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
    rows = split_rows(lines, delimiter)
    if not rows:
        raise Fault(1, "found no weights; each row needs a vertex and a number")
    column = _weight_column(rows[: limits.HEADING])
    cells = [_cells(row, column) for row in rows[_start(rows, column) :]]
    decimal, thousands = _marks([cell.number for cell in cells], delimiter)
    return [Weight(c.line, c.name, _value(c, decimal, thousands)) for c in cells]


def _has_number(row: Row, column: int) -> bool:
    return len(row.filled) > 1 and is_number(ungrouped(row.filled[column])[0])


def _weight_column(top: Sequence[Row]) -> int:
    """The second, unless the header or the numbers show that it is the first."""
    if any(_WEIGHT_FIRST.fullmatch(" ".join(map(plain, row.filled))) for row in top):
        return 0
    return 0 if _has_number(top[-1], 0) and not any(_has_number(row, 1) for row in top) else 1


def _start(rows: Sequence[Row], column: int) -> int:
    """A row skipped by mistake is not lost in silence: its vertex is left without a weight."""
    numbered = (i for i, row in enumerate(rows[: limits.HEADING]) if _has_number(row, column))
    return next(numbered, min(1, len(rows) - 1))


def _cells(row: Row, column: int) -> _Cells:
    """Further cells may hold remarks. A further number could be the weight, or a part of it."""
    filled = row.filled
    if len(filled) < 2 or any(map(_NUMERIC_START.match, filled[2:])):
        advice = "keep one column of numbers, and quote a name or a number that holds the delimiter"
        raise Fault(row.line, f"expected a vertex and its weight, found {row.shown}; {advice}")
    return _Cells(row.line, filled[1 - column], filled[column])


def _marks(numbers: Sequence[str], delimiter: str) -> tuple[set[str], set[str]]:
    """The marks that the file shows to be decimal, and those that it shows to part thousands."""
    clear = [ungrouped(text) for text in numbers if not may_be_grouped(text)]
    decimal = {mark for text, _ in clear for mark in ".," if mark in text}
    thousands = {mark for _, mark in clear if mark}
    unclear = {text[-4] for text in numbers if may_be_grouped(text)}
    if not decimal and len(unclear) == 1:
        decimal = {"," if delimiter == ";" else "."} - thousands
    return decimal - thousands, thousands - decimal


def _value(cells: _Cells, decimal: set[str], thousands: set[str]) -> int | Decimal:
    line, name, text = cells
    if may_be_grouped(text) and text[-4] not in decimal:
        whole = text[:-4] + text[-3:]
        if text[-4] in thousands:
            return int(whole)
        advice = f"write {whole} or {text}0"
        raise Fault(line, f"{text!r} may hold a decimal mark or separate thousands; {advice}")
    value = parse_exact(ungrouped(text)[0])
    if value is None:
        advice = "write it like 1234.5 or 1234,5"
        raise Fault(line, f"the weight of {excerpt(name)} is {excerpt(text)}; {advice}")
    return value
