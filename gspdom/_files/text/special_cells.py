"""Scans a worksheet's XML for merged cells, and for formulas without a stored value.

openpyxl's read-only mode, which `workbook.py` uses for speed, reports neither.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})")
_HAS_SPECIAL = re.compile(rb"[<:](?:f|mergeCell)[\s/>]")


class SpecialCells(NamedTuple):
    """The merged ranges and the uncalculated formulas of a sheet. Positions count from 0."""

    merged: list[tuple[int, int, int]]  # the top row, the left column and the bottom row
    uncalculated: list[tuple[int, int]]  # the row and the column


def special_cells(xml: bytes, *, is_stale: bool) -> SpecialCells:
    """Find the special cells in the XML of one sheet.

    `is_stale` says that the workbook asks to be recalculated when it is opened. A formula's stored
    value of 0 is then only a placeholder.
    """
    reader = _Reader(is_stale)
    if _HAS_SPECIAL.search(xml):
        reader.parser.Parse(xml, True)
    return reader.special


class _Reader:
    """Expat handlers that track the current cell and collect `SpecialCells`."""

    def __init__(self, is_stale: bool) -> None:
        self.special, self.no_values = SpecialCells([], []), ("", "0") if is_stale else ("",)
        self.row = self.column = -1
        self.kind, self.has_formula, self.texts, self.value = "", False, list[str](), ""
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self.texts.append

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.texts.clear()
        match tag.rpartition(":")[2]:
            case "row":
                self.row, self.column = int(float(attributes.get("r", self.row + 2))) - 1, -1
            case "c":
                _, self.column = next(
                    _cell_positions(attributes.get("r", "")), (0, self.column + 1)
                )
                self.kind, self.has_formula, self.value = attributes.get("t", ""), False, ""
            case "f":
                self.has_formula = True
            case "mergeCell":
                (top, left), *rest = _cell_positions(attributes["ref"])
                self.special.merged.extend((top, left, bottom) for bottom, _ in rest)

    def _end(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        if name in ("v", "t"):
            self.value = "".join(self.texts)
        is_bare = name == "c" and self.has_formula and self.value in self.no_values
        if is_bare and self.kind != "str":  # A formula may well come to the empty text.
            self.special.uncalculated.append((self.row, self.column))


def _cell_positions(reference: str) -> Iterator[tuple[int, int]]:
    """Yield the row and column, from 0, of each cell in a reference such as `B2` or `B2:C5`."""
    for letters, digits in _CELL.findall(reference):
        column = sum((ord(letter) - 64) * 26**k for k, letter in enumerate(letters[::-1]))
        yield int(digits) - 1, column - 1
