"""A table as arrays, so that a million rows make no Python object each.

A *cell* is an integer. One from 0 up is the whole number that the file spells there. A negative one
is `~k` for word `k` of the table's list of distinct words, so equal texts are equal cells.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Self

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._files import limits
from gspdom._files.faults import excerpt

EMPTY = ~0
ABSENT = -(2**31)  # the cell of a text that the table lacks


class Row(NamedTuple):
    """One row as text: a line, or several where a quoted cell spans them."""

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


@attrs.frozen(eq=False)
class Table:
    """The rows that are neither blank nor comments. The first four arrays have an item for each."""

    line: Array
    first: Array  # where its cells begin
    width: Array
    used: Array  # its width without the empty cells at its end
    cells: Array
    pool: bytes  # the words, each followed by NUL
    word_start: Array  # where each begins; then the length of the pool
    comments: Array  # their lines
    hash_rows: Array  # the lines of rows that open with an unquoted `#`
    delimiter: str

    def __len__(self) -> int:
        return len(self.line)

    def __getitem__(self, rows: slice | Array) -> Self:
        line, first, width, used = self.line, self.first, self.width, self.used
        return attrs.evolve(
            self, line=line[rows], first=first[rows], width=width[rows], used=used[rows]
        )

    def without_columns(self, count: int) -> Self:
        """The table without its first columns."""
        width, used = np.maximum(self.width - count, 0), np.maximum(self.used - count, 0)
        return attrs.evolve(self, first=self.first + count, width=width, used=used)

    def column(self, k: int) -> Array:
        """Each row's cell, which is EMPTY past the row's end."""
        k = min(k, limits.TEXT)
        cells: Array = self.cells.take(self.first + k, mode="clip")
        cells[self.used <= k] = EMPTY
        return cells

    def grid(self, width: int) -> Array:
        """The first columns, as [row, column]."""
        cells: Array = self.cells.take(self.first[:, None] + np.arange(width), mode="clip")
        cells[self.used[:, None] <= np.arange(width)] = EMPTY
        return cells

    def flat(self) -> tuple[Array, Array, Array]:
        """The row, the column and the cell of all that is not empty, in the order of the text."""
        row = np.arange(len(self), dtype=np.int32).repeat(self.used)
        column = (
            np.arange(len(row), dtype=np.int32)
            - (self.used.cumsum(dtype=np.int32) - self.used)[row]
        )
        cells = self.cells[self.first[row] + column]
        filled = cells != EMPTY
        return row[filled], column[filled], cells[filled]

    def row(self, i: int) -> Row:
        """One row as text."""
        return Row(int(self.line[i]), self.texts(self.cells[self.first[i] :][: self.width[i]]))

    def rows(self) -> list[Row]:
        """Every row as text."""
        texts = self.texts(self.cells[: (self.first + self.width).max(initial=0)])
        spans = zip(self.line.tolist(), self.first.tolist(), self.width.tolist(), strict=True)
        return [Row(line, texts[first : first + width]) for line, first, width in spans]

    def top(self) -> list[Row]:
        """The rows that may be titles and a header, as text."""
        return [self.row(i) for i in range(min(len(self), limits.PREAMBLE_ROWS))]

    def text(self, cell: int) -> str:
        """What one cell spells."""
        if cell >= 0:
            return str(cell)
        return self.pool[self.word_start[~cell] : self.word_start[~cell + 1] - 1].decode()

    def texts(self, cells: Array) -> list[str]:
        """What each of these cells spells."""
        if 8 * len(cells) < len(self.word_start):
            return list(map(self.text, cells.tolist()))
        words = self.pool.decode().split("\0")
        return [words[~cell] if cell < 0 else str(cell) for cell in cells.tolist()]

    def cell_of(self, word: str) -> int:
        """The cell that spells this word, or ABSENT."""
        at = self.pool.find(f"\0{word}\0".encode())
        return ABSENT if at < 0 else ~int(self.word_start.searchsorted(at + 1))

    def distinct_texts(self, cells: Array) -> Iterator[str]:
        """Lazily, for a test that is likely to be settled by the first few."""
        yield from map(self.text, cells[:8].tolist())
        yield from map(self.text, distinct(cells[8:]).tolist())

    def map_words(self, function: Callable[[str], object], cells: Array, numbers: Array) -> Array:
        """`numbers`, but for a cell that is a word, the function of it. One call for each word."""
        is_word, found = cells < 0, numbers.copy()
        words = distinct(cells[is_word])
        results = np.array(list(map(function, self.texts(words))), found.dtype)
        found[is_word] = results[words.searchsorted(cells[is_word])]
        return found


def distinct(cells: Array) -> Array:
    """In rising order. It is several times quicker than `numpy.unique`."""
    ordered = np.sort(cells, axis=None)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def all_differ(cells: Array) -> bool:
    """Whether no cell occurs twice."""
    return len(distinct(cells)) == cells.size


def pairs_differ(first: Array, second: Array) -> bool:
    """Whether no two places have the same pair."""
    return all_differ(first.astype(np.int64) << 32 ^ second)


def overlap(first: Array, second: Array) -> bool:
    """Whether some cell that is not empty is in both."""
    return bool(np.isin(first[first != EMPTY], second).any())
