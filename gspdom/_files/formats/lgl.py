"""Reads and detects LGL, the format of the Large Graph Layout program.

A line `# name` gives a vertex, here called a hub. Each row below it has one neighbour of that hub,
and perhaps a weight.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.draft import Draft
from gspdom._files.evidence import Candidate, Confidence
from gspdom._files.faults import Fault
from gspdom._files.table.cell_table import EMPTY, Table, all_differ, overlap, pairs_differ
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.numbered import check_rows
from gspdom._files.table.preamble import all_numbers
from gspdom._files.table.split import split
from gspdom._files.table.vertex_names import draft_from_names

_HASH = re.compile(r"^[ \t]*#", re.MULTILINE)
_OPENING = re.compile(r"\s*#[ \t]*\S+[ \t]*\n")
_HUB = "\x01"  # stands in for the `#`, which would open a comment


def read_lgl(text: str) -> Draft:
    """Read the graph. The vertices come in the order of their first mention."""
    return _draft(*_rows(text))


def lgl_candidates(text: str, suffix: str) -> Iterator[Candidate]:
    """Yield a candidate if the text parses as LGL.

    With weights, LGL is also a valid edge list with comments. The evidence is then that the hubs
    look like the other vertices.
    """
    try:
        if not _OPENING.match(text):
            return
        table, is_hub, names = _rows(text)
    except Fault:
        return
    hubs, others, weights = names[is_hub], names[~is_hub], table.column(1)[~is_hub]
    if not (len(others) or len(hubs) > 1 or hubs[0] >= 0 or suffix == ".lgl"):
        return  # It is one comment.
    is_like = all_numbers(table, hubs) == all_numbers(table, others) or overlap(hubs, others)
    is_near = hubs.max() <= others.max(initial=0) + len(names) or (weights < EMPTY).any()
    is_simple = pairs_differ(is_hub.cumsum()[~is_hub], others)
    if suffix == ".lgl" or (weights == EMPTY).all():
        confidence = Confidence.CERTAIN
    elif is_like and is_near and is_simple and all_differ(hubs):
        is_plain = overlap(hubs, others) and not overlap(weights, names)
        confidence = Confidence.CERTAIN if is_plain else Confidence.PLAUSIBLE
    else:
        return
    evidence, overrides = "each line with a # holds one name", {"format": "lgl"}
    yield Candidate(
        "LGL", evidence, confidence, overrides, read=lambda: [_draft(table, is_hub, names)]
    )


def _draft(table: Table, is_hub: Array, names: Array) -> Draft:
    """Join each row's name to the nearest hub above it. The arguments come from `_rows`."""
    hubs = is_hub.nonzero()[0][is_hub.cumsum() - 1]
    return draft_from_names(table, names, hubs[~is_hub], (~is_hub).nonzero()[0])


def _rows(text: str) -> tuple[Table, Array, Array]:
    """Parse the text. Return the rows, a mask of those that are hubs, and the name in each."""
    table = split(_HASH.sub(f"{_HUB} ", text), SPACES)
    first, second = table.column(0), table.column(1)
    is_hub = first == table.cell_of(_HUB)
    check_rows(table[:1], is_hub[:1], "'# NAME'")
    check_rows(table, ~is_hub | (table.used == 2), "'# NAME'")
    weights = np.where(is_hub | (second == EMPTY), 0, second)
    is_right = table.map_words(is_number, weights, weights >= 0) & (table.used <= 2)
    check_rows(table, is_right, "a neighbour and perhaps a weight")
    return table, is_hub, np.where(is_hub, second, first)
