"""A CSV tokeniser: text and a delimiter go in, and a `Table` comes out.

One kernel passes once over the UTF-8 bytes, and interns the words in a hash table with linear
probing. `cell_table.py` describes the encoding of cells.

Spaces around a cell are dropped, and those inside its quotes are kept. Where the delimiter is white
space, a cell may also be in single quotes or be a tuple, and a `#` or NetworkX's `{...}` ends the
row.

In the kernel and its helpers, `data` is the bytes of the text and `between` is those of the
delimiter, or empty for white space.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper, scatter
from gspdom._files.faults import Fault, excerpt
from gspdom._files.table.cell_table import EMPTY, Table
from gspdom._files.table.delimiter import EXCEL_HINT, SPACES

_LF, _SPACE, _QUOTE, _HASH, _PERCENT, _APOSTROPHE, _OPEN, _CLOSE = b"\n \"#%'()"
_ZERO, _BRACE, _END_BRACE = b"0{}"
# From `_next_cell`: a cell's quotes are wrong; the row has no more cells.
_BROKEN, _NOTHING = -1, -2
_ROWS, _CELLS, _WORDS, _COMMENTS, _HASH_ROWS = range(5)  # indices into `_Out.counts`


class _Out(NamedTuple):
    """The arrays that the kernel fills. Most become the fields of the same name in a `Table`."""

    rows: Array  # [4, row]: the `line`, `first`, `width` and `used` of each row
    cells: Array
    pool: Array
    word_start: Array
    slots: Array  # the hash table: a word's index, or 0 for a free slot
    comments: Array
    hash_rows: Array
    counts: Array  # how many rows, cells, words, comments and hash rows there are so far


def split(text: str, delimiter: str, comment: str = "#") -> Table:
    """Cut text, whose lines all end in LF, into rows and cells.

    A line is a comment if it opens with `#`, with `%` and a space, or with the character `comment`.
    But one such as `#a,b` is kept, and listed in `hash_rows`. Excel's `sep=` line is skipped.
    """
    if hint := EXCEL_HINT.match(text):
        text = text[hint.end() :]
    data, lines = text.encode() if text.strip() else b"", text.count("\n")
    gaps = text.count(delimiter) if delimiter != SPACES else len(data) // 2
    most = min(lines + gaps, len(data)) + 1
    comments, hash_rows = np.empty((2, lines), np.int32)
    word_start, cells = np.zeros(most + 2, np.int64), np.empty(most, np.int32)
    word_start[1] = 1
    out = _Out(
        np.empty((4, lines), np.int32),
        cells,
        np.zeros(len(data) + 2, np.uint8),
        word_start,
        np.zeros(2 << min(most, 2**29).bit_length(), np.int32),
        comments,
        hash_rows,
        np.array([0, 0, 1, 0, 0]),
    )
    between = np.frombuffer(b"" if delimiter == SPACES else delimiter.encode(), np.uint8)
    line, at = _split(
        np.frombuffer(data, np.uint8), between, ord(comment), out, microseconds=len(data)
    )
    if line:
        rest = excerpt(data[at : at + 60].decode(errors="ignore").partition("\n")[0])
        raise Fault(line, f"a quoted cell is broken; check that the quotes of {rest} enclose it")
    rows, _, words, comment_count, hash_count = out.counts.tolist()
    line_of, first, width, used = out.rows[:, :rows]
    pool = out.pool[: word_start[words]].tobytes()
    return Table(
        line_of,
        first,
        width,
        used,
        cells,
        pool,
        word_start[: words + 1],
        comments[:comment_count],
        hash_rows[:hash_count],
        delimiter,
    )


@helper
def _space(data: Array, i: int) -> int:
    """The length in bytes of the white space character at `i`, or 0. A line end does not count."""
    byte = data[i]
    if byte <= _SPACE:
        return int(byte >= 28 or (9 <= byte <= 13 and byte != _LF))
    if byte == 0xC2:
        return 2 if data[i + 1] in (0x85, 0xA0) else 0
    if 0xE1 <= byte <= 0xE3:
        code = (byte & 15) << 12 | (data[i + 1] & 63) << 6 | data[i + 2] & 63
        return 3 * (
            0x2000 <= code <= 0x200A or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000)
        )
    return 0


@helper
def _ends_cell(data: Array, i: int, between: Array) -> bool:
    """Whether a delimiter or a line end is at `i`."""
    if not len(between):
        return bool(data[i] == _LF or (data[i] <= _SPACE and _space(data, i) > 0))
    k = 0
    while k < len(between) and data[i + k] == between[k]:
        k += 1
    return bool(k == len(between) or data[i] == _LF)


@helper
def _past_spaces(data: Array, i: int, between: Array) -> int:
    """The first position from `i` on that is not white space, or is the delimiter `between`."""
    while _space(data, i) and not (len(between) and _ends_cell(data, i, between)):
        i += _space(data, i)
    return i


@helper
def _next_cell(data: Array, i: int, between: Array) -> tuple[int, int, int]:
    """Scan the cell at `i`. Return where its text begins and ends, and where the cell ends.

    The text excludes any quotes. The third value may instead be _BROKEN or _NOTHING.
    """
    i, spaced = _past_spaces(data, i, between), not len(between)
    byte, j = data[i], i + 1
    if spaced and (
        byte in (_LF, _HASH) or (byte == _BRACE and data[j] in (_END_BRACE, _QUOTE, _APOSTROPHE))
    ):
        return i, i, _NOTHING
    if byte == _QUOTE:
        while j < len(data) and not (data[j] == _QUOTE and data[j + 1] != _QUOTE):
            j = len(data) if spaced and data[j] == _LF else j + 1 + (data[j] == _QUOTE)
        if j >= len(data):
            return i, i, _BROKEN
        after = j + 1 if spaced else _past_spaces(data, j + 1, between)
        return (i + 1, j, after) if _ends_cell(data, after, between) else (i, i, _BROKEN)
    if spaced and byte in (_APOSTROPHE, _OPEN):
        depth = 1
        while data[j] != _LF and 0 < depth < 3:
            if byte == _OPEN:
                depth += int(data[j] == _OPEN) - int(data[j] == _CLOSE)
            elif data[j] == _APOSTROPHE:
                depth = 0
            j += 1
        if not depth and _ends_cell(data, j, between):
            return (i, j, j) if byte == _OPEN else (i + 1, j - 1, j)
    j = end = i
    while not _ends_cell(data, j, between):
        gap = _space(data, j)
        j += max(gap, 1)
        end = end if gap else j
    return i, end, j


@helper
def _cell(data: Array, begin: int, end: int, out: _Out) -> int:
    """Encode `data[begin:end]` as a cell, adding it to the pool if it is a new word."""
    number, i = 0, begin
    while i < end and 0 <= data[i] - _ZERO <= 9 and i - begin < 9:
        number, i = 10 * number + data[i] - _ZERO, i + 1
    if begin < i == end and (data[begin] != _ZERO or end - begin == 1):
        return number
    i = begin
    while i < end and _space(data, i):
        i += _space(data, i)
    if i >= end:
        return EMPTY
    pool, start, words = out.pool, out.word_start, out.counts[_WORDS]
    is_quoted, key, i, size = begin > 0 and data[begin - 1] == _QUOTE, 0, begin, 0
    while i < end:
        pool[start[words] + size], key = data[i], (257 * key + data[i]) & (1 << 52) - 1
        i, size = i + 1 + (is_quoted and data[i] == _QUOTE), size + 1
    at = scatter(key, len(out.slots) - 1)
    while out.slots[at]:
        other, k = start[out.slots[at]], 0
        while k < size and pool[other + k] == pool[start[words] + k]:
            k += 1
        if k == size and not pool[other + k]:
            return int(~out.slots[at])
        at = (at + 1) & (len(out.slots) - 1)
    pool[start[words] + size], start[words + 1] = 0, start[words] + size + 1
    out.slots[at], out.counts[_WORDS] = words, words + 1
    return int(~words)


@Kernel
def _split(data: Array, between: Array, comment: int, out: _Out) -> tuple[int, int]:
    """Fill `out`. Return the line and byte offset of a cell with broken quotes, or zeros."""
    counts, i, line = out.counts, 0, 0
    while i < len(data):
        line += 1
        j = _past_spaces(data, i, between[:0])
        byte = data[j]
        if byte == _LF:
            i = j + 1
            continue
        is_tight = not (_space(data, j + 1) or data[j + 1] == _LF or data[j + 1] == byte)
        if byte in (_HASH, comment) or (byte == _PERCENT and not is_tight):
            has_cells = False
            while data[j] != _LF:
                has_cells |= len(between) > 0 and _ends_cell(data, j, between)
                j += 1
            if not (byte == _HASH and is_tight and has_cells):  # `#a,b` may be a name or a header.
                out.comments[counts[_COMMENTS]] = line
                counts[_COMMENTS] += 1
                i = j + 1
                continue
            out.hash_rows[counts[_HASH_ROWS]] = line
            counts[_HASH_ROWS] += 1

        first, top, width, used = counts[_CELLS], line, 0, 0
        while True:
            begin, end, after = _next_cell(data, i, between)
            if after == _BROKEN:
                return line, begin
            if after == _NOTHING:
                break
            cell = out.cells[first + width] = _cell(data, begin, end, out)
            width += 1
            used = used if cell == EMPTY else width
            for k in range(begin, end):
                line += data[k] == _LF
            i = after
            if data[i] == _LF:
                break
            i += len(between)
        while data[i] != _LF:
            i += 1
        i += 1
        if used:
            row = counts[_ROWS]
            out.rows[0, row], out.rows[1, row], out.rows[2, row], out.rows[3, row] = (
                top,
                first,
                width,
                used,
            )
            counts[_ROWS], counts[_CELLS] = row + 1, first + width
    return 0, 0
