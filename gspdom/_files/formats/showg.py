"""Reads the output of nauty's showg.

Each graph is a line that gives its order, and then its adjacency lists, its matrix or its edges.
There is a parser for each of the three. It returns the number of the first vertex and the edges'
tails and heads from 0, or None if the text is not in its form.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from gspdom._base.kernel import Array
from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, check_size, excerpt
from gspdom._files.text.decode import numbered_matches

SIGNATURE = r"Graph [0-9]+, order [0-9]+\.|[0-9]+\n[0-9]+ : [0-9 \n]*;"

_ORDER = re.compile(r"^\f?Graph [0-9]+, order ([0-9]{1,30})\.", re.MULTILINE)
_QUIET_ORDER = re.compile(r"^\f?([0-9]{1,30})[ \t]*$", re.MULTILINE)  # with -q
_LISTS = re.compile(r"(?:\s*+[0-9]{1,9}\s*+:(?:\s*+[0-9]{1,9}+(?![0-9]))*+\s*+;)++\s*")
_GAP = re.compile(r"[^0-9; \n]")
_NUMBERS = re.compile(r"(?:\s*+[0-9]{1,9}+(?![0-9]))++\s*")


def read_showg(text: str) -> Iterator[Draft]:
    """Yield each graph, with the vertex numbers that the text uses."""
    orders = list(numbered_matches(_ORDER if _ORDER.search(text) else _QUIET_ORDER, text))
    if not orders or text[: orders[0][1].start()].strip():
        raise Fault(1, f"expected 'Graph 1, order N.', found {excerpt(text.strip()[:60])}")
    stops = chain((order.start() for _, order in orders[1:]), [len(text)])
    for (line, order), stop in zip(orders, stops, strict=True):
        check_size(line, size := int(order[1]))
        body = text[order.end() : stop]
        found = _lists(body, size) if ":" in body else _matrix(body, size) or _edges(body, size)
        if found is None:
            raise Fault(line, f"expected the lists, the matrix or the edges of {size} vertices")
        lowest, tails, heads = found
        draft = Draft(range(lowest, lowest + size), tails, heads, directed=line)
        # The flags -t and -e give each edge once.
        yield draft.with_arcs_merged() if (tails <= heads).all() else draft


def _lists(body: str, size: int) -> tuple[int, Array, Array] | None:
    """Parse adjacency lists such as `0 : 1 2;`, one for each vertex in order."""
    if not _LISTS.fullmatch(body):
        return None
    numbers = np.fromstring(_GAP.sub(" ", body).replace(";", " -1 "), np.int64, sep=" ")
    is_last = numbers < 0
    is_first = np.roll(is_last, 1)
    lowest, is_head = int(numbers[0]), ~(is_first | is_last)
    tails, heads = is_last.cumsum()[is_head], numbers[is_head] - lowest
    is_in_order = is_first.sum() == size and (np.diff(numbers[is_first]) == 1).all()
    return (lowest, tails, heads) if is_in_order and ((heads >= 0) & (heads < size)).all() else None


def _matrix(body: str, size: int) -> tuple[int, Array, Array] | None:
    """Parse a matrix of bits: all of it, or its upper triangle without the diagonal."""
    bits = "".join(body.split())
    if bits.strip("01") or len(bits) not in (size * size, size * (size - 1) // 2):
        return None
    is_edge = np.frombuffer(bits.encode(), np.uint8) == ord("1")
    is_whole = len(bits) == size * size
    tails, heads = np.indices((size, size)).reshape(2, -1) if is_whole else np.triu_indices(size, 1)
    return 0, tails[is_edge], heads[is_edge]


def _edges(body: str, size: int) -> tuple[int, Array, Array] | None:
    """Parse the numbers of vertices and edges, followed by the two ends of each edge."""
    numbers = np.array(body.split() if _NUMBERS.fullmatch(body) else [], np.int64)
    if len(numbers) < 2 or numbers[0] != size or len(numbers) != 2 + 2 * numbers[1]:
        return None
    lowest = int(numbers[2:].max(initial=0) == size)  # with -o1
    ends = numbers[2:] - lowest
    return (lowest, ends[0::2], ends[1::2]) if ((ends >= 0) & (ends < size)).all() else None
