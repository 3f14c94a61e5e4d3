"""A read-only mapping for results, and reprs that stay short.

Stored pickles name this module, so it stays at the top of the package.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, ItemsView, Iterable, Iterator, Mapping, ValuesView
from itertools import islice
from typing import Any, TypeVar

import attrs

V = TypeVar("V", bound=Hashable)
T = TypeVar("T")

_SHOWN = 10


@attrs.frozen(eq=False, repr=False)
class FrozenMap(Mapping[V, T]):
    """A read-only dict that hashes and pickles."""

    _items: dict[V, T]

    def __getitem__(self, key: V) -> T:
        return self._items[key]

    def __iter__(self) -> Iterator[V]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def items(self) -> ItemsView[V, T]:
        return self._items.items()

    def values(self) -> ValuesView[T]:
        return self._items.values()

    def __repr__(self) -> str:
        return braces((f"{brief(k)}: {brief(v)}" for k, v in self.items()), len(self))


def braces(items: Iterable[str], size: int) -> str:
    """The first few of `size` items between braces, and how many more there are."""
    rest = [f"... {size - _SHOWN:,} more"] if size > _SHOWN else []
    return "{" + ", ".join([*islice(items, _SHOWN), *rest]) + "}"


def brief(value: Any, spell: Callable[[Any], str] = repr) -> str:
    """A value's repr, or whatever `spell` makes of it, cut to at most 48 characters."""
    try:
        text = spell(value)
    except ValueError:  # Python refuses to print an integer of more than 4,300 digits.
        return f"<a very long {type(value).__name__}>"
    return text if len(text) <= 48 else f"{text[:24]}...{text[-12:]}"
