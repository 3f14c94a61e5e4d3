"""Parse trees: the paper's four kinds of node."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from itertools import zip_longest
from typing import Any, Generic, Self, TypeAlias, TypeVar

import attrs

from gspdom._errors import InputError

V = TypeVar("V", bound=Hashable)
T = TypeVar("T")


@attrs.frozen
class Edge(Generic[V]):
    """A leaf: one edge between two different vertices.

    Attributes:
        source: The first terminal.
        target: The second terminal.
    """

    source: V
    target: V

    def __attrs_post_init__(self) -> None:
        if _same(self.source, self.target):
            raise InputError(f"An Edge joins two different vertices, but both are {self.source!r}.")


@attrs.frozen(eq=False, repr=False, getstate_setstate=False)
class _Composite(Generic[V]):
    """An inner node. Everything that looks below it is a loop, so depth is no limit."""

    left: ParseTree[V]
    right: ParseTree[V]
    source: V = attrs.field(init=False)
    target: V = attrs.field(init=False)

    def __attrs_post_init__(self) -> None:
        for child in (self.left, self.right):
            if not isinstance(child, Edge | _Composite):
                raise InputError(f"{type(self).__name__} joins two parse trees, not {child!r}.")
        object.__setattr__(self, "source", self.left.source)
        object.__setattr__(self, "target", self._fit())

    def _fit(self) -> V:
        """Check that the children's terminals fit, and give this node's target."""
        self._require("target", self.left.target, "source", self.right.source)
        return self.left.target

    def _require(self, left_end: str, left: V, right_end: str, right: V) -> None:
        if not _same(left, right):
            raise InputError(
                f"{type(self).__name__} needs the left {left_end} to be the right {right_end}, "
                f"but they are {left!r} and {right!r}."
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Composite):
            return NotImplemented
        return self is other or all(a == b for a, b in zip_longest(_prefix(self), _prefix(other)))

    def __hash__(self) -> int:
        return hash(tuple(_prefix(self)))

    def __repr__(self) -> str:
        parts = []
        pending: list[object] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, _Composite):
                pending += [")", item.right, ", ", item.left, f"{type(item).__name__}("]
            elif isinstance(item, Edge):
                parts.append(f"Edge({item.source!r}, {item.target!r})")
            else:
                parts.append(str(item))
        return "".join(parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_prefix, (list(_prefix(self)),)

    def __copy__(self) -> Self:
        return self


class Series(_Composite[V]):
    """`Series(left, right)` joins pieces (x, z) and (z, y) into a piece (x, y)."""

    __slots__ = ()

    def _fit(self) -> V:
        super()._fit()
        return self.right.target


class Parallel(_Composite[V]):
    """`Parallel(left, right)` joins two pieces (x, y), side by side, into a piece (x, y)."""

    __slots__ = ()

    def _fit(self) -> V:
        self._require("source", self.left.source, "source", self.right.source)
        self._require("target", self.left.target, "target", self.right.target)
        return self.left.target


class Generalized(_Composite[V]):
    """`Generalized(left, right)` joins pieces (x, y) and (y, z) into a piece (x, y)."""

    __slots__ = ()


ParseTree: TypeAlias = Edge[V] | Series[V] | Parallel[V] | Generalized[V]
"""Any node of a parse tree. Each has `.source` and `.target`; inner nodes, `.left` and `.right`."""

NODE_TYPES = (Edge, Series, Parallel, Generalized)


def tree_edges(tree: ParseTree[V]) -> list[tuple[V, V]]:
    """The leaves from left to right, once it is clear that no vertex is wrongly shared."""
    edges = []
    seen: set[V] = set()

    def claim(vertex: V) -> None:
        if vertex in seen:
            raise InputError(
                f"Vertex {vertex!r} occurs in two parts of the parse tree that do not share it. "
                "Give the two places different names, or pass the graph itself."
            )
        seen.add(vertex)

    claim(tree.source)
    claim(tree.target)
    for node in _preorder(tree):
        if isinstance(node, Edge):
            edges.append((node.source, node.target))
        elif isinstance(node, Series):
            claim(node.left.target)
        elif isinstance(node, Generalized):
            claim(node.right.target)
    return edges


def reduce_tree(
    tree: ParseTree[V], leaf: Callable[[Edge[V]], T], join: Callable[[Any, T, T], T]
) -> T:
    """Work up from the leaves, right to left. `join` gets a node and its children's results."""
    done: list[T] = []
    for node in reversed(list(_preorder(tree))):
        done.append(leaf(node) if isinstance(node, Edge) else join(node, done.pop(), done.pop()))
    return done.pop()


def _same(u: object, v: object) -> bool:
    """Whether two names are one vertex, as a dict would decide."""
    try:
        return v in {u}
    except TypeError:
        raise InputError(f"Vertices must be hashable, but {u!r} or {v!r} is not.") from None


def _preorder(tree: Edge[V] | _Composite[V]) -> Iterator[Edge[V] | _Composite[V]]:
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, Edge):
            pending += (node.right, node.left)


def _prefix(tree: _Composite[V]) -> Iterator[tuple[V, V] | type[_Composite[V]]]:
    """The tree in Polish notation: a class for each inner node and a pair for each leaf."""
    for node in _preorder(tree):
        yield (node.source, node.target) if isinstance(node, Edge) else type(node)


def _from_prefix(tokens: list[Any]) -> Any:
    """Invert `_prefix`. Stored pickles call this by name."""
    done: list[Any] = []
    for token in reversed(tokens):
        done.append(Edge(*token) if isinstance(token, tuple) else token(done.pop(), done.pop()))
    return done.pop()
