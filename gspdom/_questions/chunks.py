"""A stream of items goes in, and a function's results come out, in order and in bounded memory.

`in_chunks` groups the items, and `map_ahead` maps over them on an executor. Unlike `Executor.map`,
it reads only a little ahead, so the stream may be endless.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from operator import length_hint
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

A = TypeVar("A")
B = TypeVar("B")

# A chunk is full at this many items, or at this total load.
_CHUNK_ITEMS = 128
_CHUNK_LOAD = 20_000


def map_ahead(
    function: Callable[[A], B],
    items: Iterable[A],
    executor: Executor | None,
    in_flight: int,
    is_ready: Callable[[], bool] = lambda: True,
) -> Generator[B, None, None]:
    """Yield `function(item)` for each item in order, with at most `in_flight` calls pending.

    Without an executor it is a plain `map`. If `items` raises, the results of the earlier items
    come first. `is_ready` says whether the next item can be read without blocking. While it cannot,
    the pending results are waited for instead.
    """
    if executor is None:
        yield from map(function, items)
        return
    pending: deque[Future[B]] = deque()
    source, failure = iter(items), None
    try:
        while True:
            while pending and (len(pending) >= in_flight or pending[0].done() or not is_ready()):
                yield pending.popleft().result()
            try:
                item = next(source)
            except Exception as error:
                failure = error
                break
            # Dask takes equal calls for one task, and would cancel both together.
            pending.append(executor.submit(_call, function, item, os.urandom(16)))
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
    if not isinstance(failure, StopIteration):
        raise failure


def in_chunks(
    items: Iterable[A], prepare: Callable[[A], B], load: Callable[[B], int], *, may_wait: bool
) -> Iterator[list[B]]:
    """Yield lists of `prepare(item)`. They start short, to spread even a short stream over workers.

    `load` gives the size of a prepared item. Unless `may_wait`, a chunk ends as soon as the
    iterator's length hint shows no more items at hand. If `items` or `prepare` raises, the chunk so
    far comes first.
    """
    source, chunk = iter(items), list[B]()
    size = sent = 0
    try:
        for item in source:
            chunk.append(prepare(item))
            size += load(chunk[-1])
            is_full = len(chunk) >= min(1 + sent // 8, _CHUNK_ITEMS) or size >= _CHUNK_LOAD
            if is_full or not (may_wait or length_hint(source)):
                yield chunk
                chunk, size, sent = [], 0, sent + len(chunk)
    except Exception:
        yield chunk
        raise
    if chunk:
        yield chunk


def _call(function: Callable[[A], B], item: A, _: object) -> B:
    """Call `function(item)`. The unused argument makes each submitted call differ from the rest."""
    return function(item)
