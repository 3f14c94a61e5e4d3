"""Lines cut into cells, for edge lists and weight files."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from gspdom._files.faults import Fault, excerpt
from gspdom._files.text import Line

DELIMITERS = ("\t", ";", ",", "|")  # in order of preference, as a comma may be a decimal comma
SPACES = " "  # the delimiter that stands for any run of spaces and tabs

_COMMENT = re.compile(r"\s*(?:#|%(?:[\s%]|$))")
_HASH_NAME = re.compile(r"\s*#[^\s#]")
_EXCEL_HINT = re.compile(r'"?sep=([^"])"?')
_SPECIAL = re.compile(r"""["'#({]|[^\x00-\x7f]""")
_WORD = re.compile(
    r"""
    (?: "(?P<double>(?:[^"]++|"")*+)" | '(?P<single>[^']*+)' ) (?![^ \t])
    | (?P<rest> \#.* | \{(?:\}|['"]).* )        # a comment, or NetworkX's edge data
    | \((?:[^()]++|\([^()]*+\))*+\) (?![^ \t])  # a tuple
    | [^ \t]+
    """,
    re.VERBOSE,
)
_QUOTED_CELL = re.compile(r'(?<![^\n\t;,|])"(?:[^"]++|"")*+"')
_NOT_DELIMITING = re.compile(r"""\s\#\s.*|\{['"].*|"[^"]*+"|\([^()]*+\)""")
_SPACED = re.compile(r"[0-9]+ +[0-9]+(?:\s.*)?|[^\s,;]+ +[^\s,;]+ +-?[0-9]+,[0-9]+")


class Row(NamedTuple):
    """The cells of a line, or of several lines where a quoted cell spans them."""

    line: int
    cells: Sequence[str]

    def cell(self, column: int) -> str:
        """The cell in this column, which is empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def shown(self) -> str:
        """The row as a message quotes it."""
        return excerpt(" ".join(self.filled))


def find_delimiter(lines: Sequence[Line]) -> str:
    """The delimiter that Excel's `sep=` line names, or else the one in most of the first lines."""
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0][1])):
        return hint[1]
    content = (text.strip(" ") for _, text in lines if text.strip() and not _COMMENT.match(text))
    opening = _QUOTED_CELL.sub("x", "\n".join(islice(content, 100)))  # a cell may span lines
    sample = [_NOT_DELIMITING.sub("x", text) for text in opening.split("\n") if text]
    if all(map(_SPACED.fullmatch, sample)):
        return SPACES
    best = max(DELIMITERS, key=lambda delimiter: sum(delimiter in text for text in sample))
    return best if _delimits(best, sample) else SPACES


def split_rows(lines: Iterable[Line], delimiter: str) -> list[Row]:
    """The rows that are neither blank nor comments, with the spaces around each cell dropped."""
    rows, pending = [], iter(lines)
    for line, text in pending:
        if _is_comment(text, delimiter) or (line == 1 and _EXCEL_HINT.fullmatch(text)):
            continue
        cells = (
            _words(line, text) if delimiter == SPACES else _cells(line, text, delimiter, pending)
        )
        if any(cells):
            rows.append(Row(line, cells))
    return rows


def _delimits(delimiter: str, sample: Sequence[str]) -> bool:
    """Titles may lack the delimiter. Tabs that take turns with spaces are only white space."""
    present = [delimiter in (text.strip() if delimiter == "\t" else text) for text in sample]
    if any(present) and all(present[present.index(True) :]):
        return True
    return delimiter != "\t" and 2 * sum(present) >= len(present)


def _is_comment(text: str, delimiter: str) -> bool:
    """In CSV and TSV, `#a,b` may be a name or a header, so it is left for the caller to judge."""
    may_be_data = delimiter != SPACES and delimiter in text and _HASH_NAME.match(text)
    return _COMMENT.match(text) is not None and not may_be_data


def _words(line: int, text: str) -> tuple[str, ...]:
    if not _SPECIAL.search(text):
        return tuple(text.split())
    words = []
    for match in _WORD.finditer(text.strip()):
        if match["rest"]:
            break
        if match[0][0] == '"' and match["double"] is None:
            raise Fault(line, f"the quotes of {excerpt(match[0])} do not enclose a whole name")
        quoted = match["single"] if match["double"] is None else match["double"].replace('""', '"')
        words.append((match[0] if quoted is None else quoted).strip())
    return tuple(words)


def _cells(line: int, text: str, delimiter: str, pending: Iterator[Line]) -> tuple[str, ...]:
    if '"' not in text:
        return tuple(map(str.strip, text.split(delimiter)))
    padded_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    texts = (padded_quote.sub('"', text) + "\n" for _, text in chain([(line, text)], pending))
    try:
        cells = next(csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise Fault(line, f"a quoted cell is broken ({error}); check its quotes") from None
    return tuple(map(str.strip, cells))
