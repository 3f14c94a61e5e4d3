"""Turns the cells that name vertices into a draft, and looks for mistakes among the names.

Vertices are numbered in the order of their first mention, and become ints if every name is a whole
number. A placeholder for a missing value, such as `#N/A`, is refused. Two names that differ only in
case, spacing or the like get a note.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from itertools import filterfalse, islice

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, excerpt
from gspdom._files.table.cell_table import Table
from gspdom._files.text.workbook import UNCALCULATED

FORMULA_ERROR = (  # what spreadsheets show for a formula that fails, in some of their languages
    r"#(?:N/?[ABDV]|[¡¿]?(?:REF|BEZUG|NAME|NOM|NOMBRE|VALUE|VALEUR|VALOR|WERT|DIV/0|NUM|ZAHL|NULL"
    r"|SPILL|CALC|ERROR)[!?])"
)

_INTEGER = re.compile(r"(?:0|-?[1-9][0-9]{0,99})(?:\.0|\.0{6})?")
_SAVED_FLOAT = re.compile(r"-?[0-9]\.[0-9]{6,18}e\+[01][0-9]")
_MISSING = re.compile(r"#?n/?a|<na>|nan|null|none|#[A-Z/0]+[!?]", re.IGNORECASE)
# Placeholders for a missing value that are never taken for names.
ALWAYS_MISSING = re.compile(rf"{FORMULA_ERROR}|{UNCALCULATED}|<NA>|\\N")
_MISSING_MARK = re.compile(rf"\0({ALWAYS_MISSING.pattern}|N/?A|NaN|nan|NULL|null|None)(?=\0)")
_INVISIBLE = re.compile("[\x01-\x1f\xad\u200b-\u200f\u2060\ufeff]")
_OUTER_PUNCTUATION = re.compile(r"[ .,;:](?:(?<=\0 )|(?<![ .,;:]{2})[ .,;:]*+(?=\0))")
_PADDED_NUMBER = re.compile(r"\0[+-]?(?:0[0-9]|[0-9]*+[.,e][0-9+-])|\0\+[0-9]")


def draft_from_names(
    table: Table, names: Array, tails: Array | slice, heads: Array | slice
) -> Draft:
    """Build a draft from `names`, an array of cells with one for each mention of a vertex.

    The vertices come in the order of their first mention. `tails` and `heads` index `names`, and
    give the two ends of each edge.
    """
    cells, number = by_first_mention(names)
    vertices: Sequence[Hashable] = cells.tolist()
    notes: tuple[str, ...] = ()
    if (cells < 0).any():
        vertices = texts = table.texts(cells)
        if all(whole_number(text) is not None for text in texts):
            place: dict[Hashable, int] = {}
            merged = [place.setdefault(whole_number(text), len(place)) for text in texts]
            vertices, number = list(place), np.array(merged, np.int32)[number]
        else:
            notes = tuple(_name_notes(table, cells, texts))
    return Draft(vertices, number[tails], number[heads], notes=notes)


def by_first_mention(names: Array) -> tuple[Array, Array]:
    """Return the distinct cells in order of first mention, and each name's index among them."""
    low, high = int(names.min(initial=0)), int(names.max(initial=0))
    small = names - low if high - low < 4 * len(names) else np.unique(names, return_inverse=True)[1]
    first = np.full(small.max(initial=0) + 1, len(names), np.int32)
    np.minimum.at(first, small, np.arange(len(names), dtype=np.int32))
    mentions = np.sort(first[first < len(names)])
    first[small[mentions]] = np.arange(len(mentions))
    return names[mentions], first[small]


def whole_number(name: str) -> int | None:
    """The integer that a name spells, or None.

    `2.0` counts, as a data frame writes 2 so, and NumPy adds more zeros. But `02` is only a name.
    """
    if _INTEGER.fullmatch(name):
        return int(name.partition(".")[0])
    if _SAVED_FLOAT.fullmatch(name) and Decimal(name) == (whole := int(Decimal(name))):
        return whole
    return None


def missing_end(line: int, mark: str) -> Fault:
    """The fault for a cell that is empty, or holds `mark`, a placeholder for a missing value."""
    if mark == UNCALCULATED:
        advice = "open the workbook in a spreadsheet program and save it"
        return Fault(line, f"a formula was never calculated, so its value is unknown; {advice}")
    found = f"{excerpt(mark)} marks a missing vertex" if mark else "the vertex is missing"
    return Fault(line, f"{found}; fill it in or remove the row")


def _name_notes(table: Table, cells: Array, names: list[str]) -> Iterator[str]:
    """Yield notes on suspicious names, and refuse those that stand for a missing value.

    Among numbers, `NA` and the like stand for an empty cell. Among names, they may be names.
    """
    joined, words = "\0".join(["", *names, ""]), list(islice(filterfalse(is_number, names), 20))
    marks = [
        mark for mark in _MISSING_MARK.findall(joined) if mark != "NA" or max(map(len, words)) > 3
    ]
    missing = [mark for mark in marks if ALWAYS_MISSING.fullmatch(mark)]
    if missing or (0 < len(words) < len(names) and all(map(_MISSING.fullmatch, words))):
        (row, _, everything), mark = table.flat(), (missing or words)[0]
        raise missing_end(table.line[row[(everything == cells[names.index(mark)]).argmax()]], mark)
    if marks:
        yield f"took {excerpt(marks[0])} for a name, and not for a missing one"
    if 0 < len(words) <= 2 < len(names) - len(words):
        yield f"every name is a number but {' and '.join(map(excerpt, words))}"
    yield from spelling_notes(names, joined)


def spelling_notes(names: list[str], joined: str = "") -> Iterator[str]:
    """Yield a note on the first two names that differ but look alike, if there are any.

    `joined` is all the names between NULs, if the caller has that string already.
    """
    seen: dict[Hashable, str] = {}
    for name, normal in _normalised_names(names, joined or "\0".join(["", *names, ""])):
        if (other := seen.setdefault(normal, name)) != name and max(len(name), len(other)) > 2 * (
            name.lower() == other.lower()
        ):
            yield f"{other[:60]!a} and {name[:60]!a} are spelled differently and are two vertices"
            return


def _normalised_names(names: list[str], joined: str) -> Iterator[tuple[str, Hashable]]:
    """Yield each name with its normal form, or nothing if no two can have the same one.

    The normal form ignores case, invisible characters, spacing, final punctuation and the way in
    which a number is written. For speed, all the names are normalised at once, in `joined`.
    """
    text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", joined)).casefold()
    text = _OUTER_PUNCTUATION.sub("", " ".join(text.split()) if " " in text else text)
    has_numbers = _PADDED_NUMBER.search(text)
    if text != joined or has_numbers:
        normals = text.split("\0")[1:-1]
        if has_numbers or len(set(normals)) < len(normals):
            yield from zip(names, map(_as_number, normals), strict=True)


def _as_number(normal: str) -> Hashable:
    """The value of a short number, with either decimal mark; or else the text itself."""
    return float(normal.replace(",", ".")) if len(normal) < 16 and is_number(normal) else normal
