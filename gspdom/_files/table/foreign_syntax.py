"""Names that are pieces of some other format's syntax, such as `--`, `3:` or `Edge[1,`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.faults import Fault, excerpt
from gspdom._files.table.cell_table import Row, Table, overlap
from gspdom._files.table.column_names import Columns
from gspdom._files.table.preamble import all_numbers

SAMPLE = 200  # rows. Syntax is in most of a file's, while an odd name is in a few.
CONNECTOR = re.compile(r"[+|L]--|[-=<>:&~`{}\[\]\\\u2013\u2014\u2190-\u21ff\u2500-\u257f]+")

_FRAGMENT = re.compile(r"[:,;]$|^\w+=|^\\[a-z]|\w ?(?:--|-+>|<->|[\u2192\u2194]) ?\w")
_COUNT_WORD = re.compile(r"(?:n|m|nodes|vertices|edges|arcs|links)\W*", re.IGNORECASE)
_PAIR = re.compile(r"\(?(\w+) ?[-,\u2013] ?(\w+)\)?")
_TWO_NUMBERS = re.compile(r"[0-9]+ [0-9.]+")


def is_syntax(name: str) -> bool:
    """Whether a name that is met only once is likelier to be a piece of syntax."""
    return bool(CONNECTOR.fullmatch(name) or _FRAGMENT.search(name) or _bracket_balance(name))


def check_names(body: Table, columns: Columns) -> None:
    """Refuse syntax in most rows. It keeps to its column, while a name may be at either end."""
    sample = body[:: max(1, len(body) // SAMPLE)]
    if not len(body) or min(sample.column(k).min() for k in columns) >= 0:
        return
    rows = [sample.row(i) for i in range(len(sample))]
    for fragments, is_sure in _suspects(sample, rows, columns):
        if 2 * len(fragments) > len(rows) and (is_sure or not overlap(*map(body.column, columns))):
            raise _syntax_fault(
                next(row for row in rows if fragments[0] in row.cells), fragments[0]
            )


def check_words(body: Table, ends: Array) -> None:
    """Among numbered vertices, a few words that are syntax or counts come from a stray line."""
    is_word = ends < 0
    if not 0 < is_word.sum() <= min(SAMPLE, ends.size // 2):
        return
    found = zip(is_word.nonzero()[0].tolist(), body.texts(ends[is_word]), strict=True)
    words = [(i, word) for i, word in found if not is_number(word)]
    is_once = len({word for _, word in words}) == len(words) and len(body) > 1
    if words and is_once and all(is_syntax(w) or _COUNT_WORD.fullmatch(w) for _, w in words):
        raise _syntax_fault(body.row(words[0][0]), words[0][1])


def _suspects(sample: Table, rows: list[Row], columns: Columns) -> Iterator[tuple[list[str], bool]]:
    """The names of one column that are syntax of one kind, and whether they can be nothing else."""
    firsts, seconds = sides = [[row.cell(k) for row in rows] for k in columns]
    has_third = sample.used.min() > max(columns) + 1  # Then `a -- b` can be read.
    shortest = 1 if len(rows) > 3 else 2
    connectors = [
        [name for name in side if len(name) >= shortest and CONNECTOR.fullmatch(name)]
        for side in ([firsts] if has_third else sides)
    ]
    for found in *connectors, [row.cell(columns[0]) for row in rows if _is_cut(row, columns)]:
        yield found, len(found) == len(rows) or any(len(name) > 1 for name in found[:1])
    fragments = [list(filter(_FRAGMENT.search, side)) for side in sides]
    for found in fragments:  # A hub's odd name is in most rows too, but it is one name.
        if len(set(found)) > 1 or (len(rows) == 1 and all(fragments)):
            yield found, False
    if all_numbers(sample, sample.column(columns[1])):
        yield _pairs(firsts), False
    if sample.column(columns[0]).min() >= 0:
        yield list(filter(_TWO_NUMBERS.fullmatch, seconds)), False


def _pairs(names: list[str]) -> list[str]:
    """Those such as `A-B` and `B-C`, which are edges themselves if their parts link up."""
    found = [match for match in map(_PAIR.fullmatch, names) if match]
    links_up = not {match[1] for match in found}.isdisjoint(match[2] for match in found)
    return [match[0] for match in found] if links_up and len(set(names)) > 1 else []


def _is_cut(row: Row, columns: Columns) -> bool:
    """Whether the delimiter has cut through brackets, as in `UndirectedEdge[1, 2]`."""
    balances = list(map(_bracket_balance, row.cells[:20]))
    is_cut = max(balances) > 0 > min(balances) and balances.index(max(balances)) < len(balances) - 1
    return is_cut and any(balances[k] for k in columns if k < len(balances))


def _bracket_balance(text: str) -> int:
    """Of opening brackets."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _syntax_fault(row: Row, fragment: str) -> Fault:
    cause = f"{excerpt(fragment)} looks like a piece of syntax and not like a name"
    remedy = "convert the file to a format that is read, or to rows of two names"
    return Fault(row.line, f"{row.shown} is no edge, as {cause}; {remedy}")
