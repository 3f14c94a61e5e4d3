"""graph6, sparse6 and digraph6: one graph a line, six bits a character."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from math import isqrt

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, check_size, excerpt
from gspdom._files.text import Line

Edges = list[tuple[Hashable, Hashable]]

_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_HEADER = re.compile(">>(?:graph|sparse|digraph)6<<")
_FOREIGN = re.compile("[^?-~]")
_SIZE = re.compile("~~(.{6})|~([^~]..)|([^~])")


def read_nauty(lines: Iterable[Line]) -> Iterator[Draft]:
    """Yield each graph as soon as its line has arrived."""
    for number, text in lines:
        if code := _HEADER.sub("", text.strip(), count=1):
            yield _graph(number, code)


def is_nauty(text: str) -> bool:
    """Whether a line holds a header or a well-formed graph."""
    try:
        return bool(_HEADER.match(text) or _graph(1, text))
    except Fault:
        return False


def _graph(line: int, code: str) -> Draft:
    if code[0] == ";":
        raise Fault(line, "incremental sparse6 is not read; convert it with nauty's copyg -s")
    size, data = _size_and_data(line, code[1:] if code[0] in ":&" else code)
    if code[0] == ":":
        return Draft(range(size), _sparse_edges(line, size, data))
    if code[0] == "&":
        arcs: Edges = [divmod(bit, size) for bit in _set_bits(line, size, data, size * size)]
        return Draft(range(size), arcs, directed=line)
    bits = _set_bits(line, size, data, size * (size - 1) // 2)
    return Draft(range(size), [_upper_triangle(bit) for bit in bits])


def _size_and_data(line: int, code: str) -> tuple[int, str]:
    if foreign := _FOREIGN.search(code):
        raise Fault(line, f"{excerpt(foreign[0])} is not a graph6 or sparse6 character")
    match = _SIZE.match(code)
    if match is None:
        raise Fault(line, "the line is cut short within the number of vertices")
    size = int((match[1] or match[2] or match[3]).translate(_BITS), 2)
    check_size(line, size)
    return size, code[match.end() :]


def _set_bits(line: int, size: int, data: str, length: int) -> Iterator[int]:
    """The positions of the ones in an adjacency matrix of `length` bits."""
    needed = -(-length // 6)
    if len(data) != needed:
        cause = "cut short" if len(data) < needed else "too long"
        counts = f"{size} vertices take {needed} characters of edges, not {len(data)}"
        raise Fault(line, f"the line is {cause}: {counts}")
    bits = data.translate(_BITS)
    if "1" in bits[length:]:
        raise Fault(line, "the line is damaged: its last character pads with bits that are not 0")
    return (match.start() for match in re.finditer("1", bits))


def _upper_triangle(position: int) -> tuple[int, int]:
    """The cell at this position in the order (0,1), (0,2), (1,2), (0,3), ..."""
    column = (1 + isqrt(1 + 8 * position)) // 2
    return position - column * (column - 1) // 2, column


def _sparse_edges(line: int, size: int, data: str) -> Edges:
    """Each record is a bit that advances the current vertex, then a neighbour or a jump."""
    bits, width = data.translate(_BITS), 1 + max(size - 1, 1).bit_length()
    edges: Edges = []
    current = start = 0
    while start + width <= len(bits):
        current += bits[start] == "1"
        other = int(bits[start + 1 : start + width], 2)
        if current >= size or other >= size:
            break
        if other <= current:
            edges.append((other, current))
        current, start = max(current, other), start + width
    if size > 1 and "0" in bits[start + 1 :]:
        raise Fault(line, "the line is cut short or damaged: it ends in neither edges nor padding")
    return edges
