"""The public parse trees: the paper's four kinds of node, and `fold_tree`, which walks over them.

A node stands for a *piece*, a graph with two terminals, and checks as it is made that its
children's terminals fit. Nothing here is recursive, because a tree may be a million nodes deep. The
fast folds do not use these objects, but the flat arrays of `forest.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import reduce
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
    """An inner node. Comparing, hashing, printing and pickling are loops, so depth is no limit."""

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
        """Raise unless two terminals are one vertex. `left_end` and `right_end` name them."""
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


def fold_tree(
    tree: ParseTree[V],
    *,
    edge: Callable[[Edge[V]], T],
    series: Callable[[Series[V], T, T], T],
    parallel: Callable[[Parallel[V], T, T], T],
    generalized: Callable[[Generalized[V], T, T], T],
) -> T:
    """Work up from the leaves, left to right, at any depth and in linear time.

    `edge` gets a leaf. The others get a node, and the results of its left and its right child.

    Raises:
        InputError: A vertex occurs in two parts of the tree that do not share it.

    Examples:
        >>> def total(node, left, right):
        ...     return left + right
        >>> path = Series(Edge(1, 2), Edge(2, 3))
        >>> fold_tree(path, edge=lambda _: 1, series=total, parallel=total, generalized=total)
        2
    """
    if not isinstance(tree, NODE_TYPES):
        raise InputError(f"Expected a parse tree from gspdom.parse, not a {type(tree).__name__}.")
    seen: set[V] = set()

    def close(vertex: V) -> None:
        if vertex in seen:
            raise InputError(
                f"Vertex {vertex!r} occurs in two parts of the parse tree that do not share it. "
                "Give the two places different names, or pass the graph itself."
            )
        seen.add(vertex)

    close(tree.source)
    close(tree.target)
    parents_first, pending = [], [tree]
    while pending:
        parents_first.append(node := pending.pop())
        if not isinstance(node, Edge):
            pending += node.left, node.right
            if not isinstance(node, Parallel):
                close((node.left if isinstance(node, Series) else node.right).target)
    done: list[T] = []
    for node in reversed(parents_first):
        if isinstance(node, Edge):
            done.append(edge(node))
        else:
            join: Any = (
                series
                if isinstance(node, Series)
                else parallel
                if isinstance(node, Parallel)
                else generalized
            )
            done[-2:] = [join(node, *done[-2:])]
    return done.pop()


def fold_alike(
    tree: ParseTree[V], edge: Callable[[Edge[V]], T], join: Callable[[Any, T, T], T]
) -> T:
    """`fold_tree` with one function for all three operations."""
    return fold_tree(tree, edge=edge, series=join, parallel=join, generalized=join)


def tree_edges(tree: ParseTree[V]) -> list[tuple[V, V]]:
    """The (source, target) of each leaf, from left to right."""
    edges: list[tuple[V, V]] = []
    fold_alike(tree, lambda leaf: edges.append((leaf.source, leaf.target)), lambda *_: None)
    return edges


def without_repeats(tree: ParseTree[V]) -> ParseTree[V]:
    """The tree with each repeated edge kept once, since every copy would count as a neighbour.

    A copy always lies in parallel with the first. In the fold below, a subtree that is only a copy
    becomes the list of the subtrees that hung on its target. They are hung on its sibling instead.
    """
    seen: set[tuple[V, V]] = set()

    def edge(leaf: Edge[V]) -> Any:
        is_copy = (leaf.source, leaf.target) in seen
        seen.add((leaf.source, leaf.target))
        return [] if is_copy else leaf

    def join(node: Any, left: Any, right: Any) -> Any:
        match isinstance(left, list), isinstance(right, list):
            case True, False if isinstance(node, Parallel):
                return reduce(Generalized, left, right)
            case True, is_list:
                left += right if is_list else [right]
                return left
            case False, True:
                return reduce(Generalized, right, left)
        return node if left is node.left and right is node.right else type(node)(left, right)

    simple: ParseTree[V] = fold_alike(tree, edge, join)
    return simple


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
