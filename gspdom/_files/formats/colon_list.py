"""Reads and detects adjacency lists with a colon: `1: 2 3`, `a: b, c` or `a: [b, c]`.

Each row is rewritten without its colon and brackets, which gives a `Table` that `adjacency_list.py`
can read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.draft import Draft
from gspdom._files.evidence import Candidate, Confidence
from gspdom._files.faults import Fault
from gspdom._files.formats.adjacency_list import read_adjacency_list, why_not_vertices
from gspdom._files.table.cell_table import Table, all_differ, distinct, overlap
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.preamble import all_numbers
from gspdom._files.table.split import split
from gspdom._files.text.decode import content_lines

_NO_COMMENT = r"^(?![ \t]*(?:#|% ))"
_NAME = r"(?:[^:\n]|:(?=\S))++"
_SPACED_ROW = re.compile(rf"{_NO_COMMENT}({_NAME}):(.*)", re.MULTILINE)
_NO_SPACED_COLON = re.compile(rf"{_NO_COMMENT}(?=[ \t]*+\S){_NAME}$", re.MULTILINE)
_UNSPACED_ROW = re.compile(rf"{_NO_COMMENT}([^:\n]++):(.*)", re.MULTILINE)
_NO_COLON = re.compile(r"^[ \t]*+(?!#|% )[^:\n]++$", re.MULTILINE)
# A delimiter before the colon shows that the colon is in a later cell of the row.
_CELLS = re.compile(r"[\t;|]|,(?! )")
_EMPTY_LISTS = ("-", "none", "null", "~", "\u2205")  # ways to write "no neighbours"
_NOT_A_NAME = re.compile(r"[:;=(){}\[\]]|^-?[0-9]*\.[0-9]+$")  # a weight, or a piece of syntax


class Lists(NamedTuple):
    """The rows of a colon list, as an ordinary adjacency list."""

    table: Table
    is_spaced: bool  # whether white space or a line end follows each row's colon


def colon_table(text: str) -> Lists | None:
    """Split a colon list into a table. Return None unless each row has a colon after a name."""
    top = [line for _, line in islice(content_lines(text), 100)]
    if not (_split_at_colons("\n".join(top)) and (found := _split_at_colons(text))):
        return None
    pattern, rows = found
    indents = [len(line) - len(line.lstrip()) for line in top]
    if not rows[0][1] and not is_number(rows[0][0]) and indents[0] < min(indents[1:], default=0):
        text = pattern.sub("", text, 1)  # As in YAML, it is the name of what is indented below it.
    is_listed = any("," in rest or (" " in head and '"' not in head) for head, rest in rows)
    mark = ("\t" if any("\t" in rest for _, rest in rows) else ",") if is_listed else SPACES
    try:
        table = split(pattern.sub(lambda row: row[1] + mark + _bare(row[2]), text), mark)
    except Fault:  # The colons are inside quotes.
        return None
    return Lists(table, pattern is _SPACED_ROW) if len(table) else None


def read_colon_lists(table: Table) -> Iterator[Draft]:
    """Yield the graph of a table from `colon_table`, or several graphs.

    A new graph begins where the first vertex starts again after a blank line, provided that each
    such run of rows is a whole adjacency list.
    """
    heads = table.column(0)
    if table.used[0] == 1 and heads[0] < 0 and len(table) > 1 and all_numbers(table, heads[1:]):
        raise Fault(table.line[0], f"{table.row(0).shown} is no vertex number; remove this title")
    starts = ((heads == heads[0]) & (np.diff(table.line, prepend=-1) > 1)).nonzero()[0].tolist()
    runs = [table[begin:end] for begin, end in pairwise([*starts, len(table)])]
    return map(read_adjacency_list, runs if all(map(_is_self_contained, runs)) else [table])


def colon_candidates(text: str) -> Iterator[Candidate]:
    """Yield a candidate if the text looks like a colon list.

    A name such as `10.0.0.1:80` has a colon too, so the neighbours should have rows of their own.
    """
    if not (found := colon_table(text)):
        return
    table, is_spaced = found
    _, column, cells = table.flat()
    heads, neighbours = cells[column == 0], cells[column > 0]
    unlisted, recurs = neighbours[~np.isin(neighbours, heads)], overlap(neighbours, heads)
    is_closed = not len(unlisted) and (recurs or table.delimiter == SPACES)
    if any(map(_NOT_A_NAME.search, table.distinct_texts(unlisted))):
        return
    if is_spaced or (recurs and all_differ(heads)):
        confidence = (
            Confidence.CERTAIN if is_closed or (is_spaced and recurs) else Confidence.PLAUSIBLE
        )
        is_apart = len(table) > 1 and len(unlisted) > 0 and not recurs
        unexplained = (
            why_not_vertices(table, unlisted)
            or _terminator(table, unlisted)
            or "no neighbour has a row" * is_apart
        )
        evidence, overrides = "each row has a colon after its first name", {"format": "adjlist"}
        read = partial(read_colon_lists, table)
        yield Candidate(
            "an adjacency list", evidence, confidence, overrides, unexplained, read=read
        )


def _split_at_colons(text: str) -> tuple[re.Pattern[str], list[tuple[str, str]]] | None:
    """Return the pattern that the rows match, and each row's vertex and neighbours as text.

    The result is None if the text is not a colon list.
    """
    if _NO_COLON.search(text):
        return None
    pattern = _UNSPACED_ROW if _NO_SPACED_COLON.search(text) else _SPACED_ROW
    rows = [(head.strip(), _bare(rest)) for head, rest in pattern.findall(text)]
    is_inside = any(_CELLS.search(head) or (":" in rest and ":" not in head) for head, rest in rows)
    return (pattern, rows) if rows and not is_inside else None


def _terminator(table: Table, unlisted: Array) -> str:
    """A clause if every row ends in a 0 or -1 that is no vertex, or else `""`."""
    last = distinct(table.cells[table.first + table.used - 1])
    is_mark = len(table) > 2 and len(last) == 1 and last[0] in unlisted and table.used.max() > 2
    return "every row ends in the same mark" * bool(is_mark and table.text(last[0]) in ("0", "-1"))


def _bare(neighbours: str) -> str:
    """The text of a row's neighbours, without its brackets or final punctuation."""
    text = neighbours.strip().rstrip(";,").rstrip()
    text = "" if text.lower() in _EMPTY_LISTS else text
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    return text.replace("'", '"') if text[:1] == "'" == text[-1:] and '"' not in text else text


def _is_self_contained(run: Table) -> bool:
    """Whether every vertex that these rows mention has just one row among them."""
    heads = run.column(0)
    return all_differ(heads) and bool(np.isin(run.flat()[2], heads).all())
