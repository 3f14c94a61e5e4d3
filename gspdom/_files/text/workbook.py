"""Reads an .xlsx workbook with openpyxl, and writes a sheet as CSV for the table readers.

A workbook is a zip archive of XML files. Its unpacked size and its XML are checked against the
limits before openpyxl sees it.
"""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from gspdom._base.numbers import may_be_grouped
from gspdom._files import limits
from gspdom._files.faults import Fault, excerpt
from gspdom._files.text.special_cells import SpecialCells, special_cells
from gspdom._files.text.unpack import ZIP, Unreadable, peek, too_large, unpacked_limit
from gspdom._files.text.xml import check_xml

UNCALCULATED = "#UNCALCULATED!"  # the text of a cell whose formula has no value

# The workbook's request to be recalculated when it is opened.
_STALE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_MOST_ROWS = 2**20  # as in Excel


class SheetChoice(NamedTuple):
    """Which sheet of a workbook to read."""

    sheet: str | int | None  # the name or number that the caller gave, if any
    usual: Sequence[str]  # names, in lower case, that pick one of several sheets by default
    option: str  # how the user can choose a sheet, for the error message


def open_workbook(chunks: Iterator[bytes]) -> tuple[Workbook | None, Iterator[bytes]]:
    """Return the workbook, if the file is a zip archive; or None, and all the chunks again."""
    try:
        head, chunks = peek(chunks)
        if not head.startswith(ZIP):
            return None, chunks
        data = io.BytesIO()
        for chunk in chunks:
            if data.write(chunk) and data.tell() > limits.TEXT:
                raise Fault(1, f"the workbook is larger than the limit of {limits.TEXT:,} bytes")
    except Unreadable as error:
        raise Fault(1, str(error)) from None
    with _as_faults():
        return Workbook(data), chunks


class Workbook:
    """An open .xlsx workbook, whose sheets are identified by their titles."""

    def __init__(self, data: io.BytesIO) -> None:
        self._allowance = min(unpacked_limit(data.tell()), limits.TEXT)
        self._is_stale = False
        with zipfile.ZipFile(data) as archive:
            if sum(member.file_size for member in archive.infolist()) > self._allowance:
                raise Fault(1, too_large("the workbook", "save the sheet as CSV"))
            for member in archive.infolist():
                with archive.open(member) as part:
                    check_xml(xml := part.read(member.file_size))
                self._is_stale |= "workbook" in member.filename and bool(_STALE.search(xml))

        import openpyxl

        book = openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
        self._sheets = {sheet.title: sheet for sheet in book.worksheets}

    def find_sheet(self, sheet: str | int) -> list[str]:
        """A list of the title of the sheet with this name or number from 1. Empty if none."""
        name = str(sheet).casefold()
        found = [
            title for title in self._sheets if title.casefold() == name and isinstance(sheet, str)
        ]
        return found or [title for k, title in enumerate(self._sheets, 1) if str(k) == name]

    def visible_sheets(self) -> list[str]:
        """The titles of the sheets that are neither hidden nor empty."""
        with _as_faults():
            visible = (sheet for sheet in self._sheets.values() if sheet.sheet_state == "visible")
            return [sheet.title for sheet in visible if any(_rows(sheet, self._allowance))]

    def choose_sheet(self, wanted: SheetChoice, others: Sequence[str] = ()) -> str:
        """The title of the one sheet that `wanted` selects. Refuse if there is not just one.

        A sheet in `others` is chosen by default only if no other sheet is visible.
        """
        if wanted.sheet is None:
            shown = self.visible_sheets()
            shown = [title for title in shown if title not in others] or shown
            usual = [title for title in shown if title.casefold() in wanted.usual]
            found = usual if len(shown) > 1 else shown or list(self._sheets)[:1]
        else:
            found = self.find_sheet(wanted.sheet)
        if len(found) != 1:
            raise self.no_such_sheet(wanted.option)
        return found[0]

    def no_such_sheet(self, option: str) -> Fault:
        """A fault that lists the sheets, and tells the user to name one with `option`."""
        titles = ", ".join(map(excerpt, list(self._sheets)[:20]))
        return Fault(1, f"the workbook has the sheets {titles}; name one with {option}")

    def text(self, title: str, *, pad_decimals: bool = False) -> str:
        """A sheet as CSV.

        With `pad_decimals`, 1.234 is written as 1.2340, so that its point cannot be taken for a
        thousands separator.
        """
        with _as_faults():
            rows = list(_rows(self._sheets[title], self._allowance))
            with self._sheets[title]._get_source() as source:
                _fill_special_cells(
                    special_cells(source.read(), is_stale=self._is_stale), rows, self._allowance
                )
            cells = [[_csv_cell(value, pad_decimals) for value in row] for row in rows]
        width = max(map(len, cells), default=0)
        if width * len(cells) + sum(len(cell) for row in cells for cell in row) > self._allowance:
            raise Fault(1, too_large("the sheet", "save it as CSV"))
        return "".join(",".join(row) + "," * (width - max(1, len(row))) + "\n" for row in cells)


@contextmanager
def _as_faults() -> Iterator[None]:
    """Turn errors from openpyxl and zipfile into a `Fault`, and silence their warnings.

    They raise exceptions of all kinds for a damaged file, and warn about styles.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (Fault, MemoryError):
        raise
    except Exception as error:
        cause = (
            f"the file is a zip archive, but no workbook that can be read ({excerpt(str(error))})"
        )
        raise Fault(1, f"{cause}; unpack it, or save it as .xlsx or CSV") from None


def _fill_special_cells(special: SpecialCells, rows: list[list[Any]], allowance: int) -> None:
    """Fill in the cells of `rows` that openpyxl leaves without a value.

    An uncalculated formula becomes UNCALCULATED. A merged cell's value is copied down to each of
    its rows that is not empty. `allowance` limits the cells and characters added.
    """

    def put(row: list[Any], column: int, value: object) -> None:
        nonlocal allowance
        allowance -= max(column - len(row), 0) + len(str(value))
        if allowance < 0:
            raise Fault(1, too_large("the sheet", "save it as CSV"))
        if row:
            row += [None] * (column + 1 - len(row))
            row[column] = value

    for row, column in special.uncalculated:
        if 0 <= row < len(rows):
            rows[row] = rows[row] or [None]
            put(rows[row], column, UNCALCULATED)
    for top, column, bottom in special.merged:
        for value in rows[top][column : column + 1] if 0 <= top < len(rows) else ():
            for below in rows[top + 1 : bottom + 1]:
                put(below, column, value)


def _rows(sheet: Any, allowance: int) -> Iterator[list[Any]]:
    """Yield the values of each row, up to its last one, reading at most `allowance` cells.

    The size that a sheet declares is ignored, as it is often wrong.
    """
    sheet.reset_dimensions()
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        allowance -= len(values)
        if allowance < 0 or line > _MOST_ROWS:
            raise Fault(line, too_large("the sheet", "save it as CSV"))
        row = list(values)
        while row and row[-1] is None:
            row.pop()
        yield row


def _csv_cell(value: Any, pad_decimals: bool) -> str:
    """A cell's value as a CSV field. A float that is whole is written as an integer."""
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" * (pad_decimals and may_be_grouped(text))
    text = "" if value is None else str(value).strip().replace("\0", "")
    return '"' + text.replace('"', '""') + '"' if text else ""
