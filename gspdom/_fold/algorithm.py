"""The executable specification of the fold: the paper's dynamic program, in any semiring.

A parse tree, a problem and a semiring go in, and the table at the tree's root comes out. The paper
(Sharifani and Hooshmandasl; see docs/paper.md) keeps, at each node, a smallest set S(state) for
each state of the node's piece. Its procedures for series, parallel and generalized nodes (s-, p-
and g-vertices) all have one shape:

    S(state) = Minsize { S_left(a) union S_right(b) : a and b combine to state }

Here Minsize is the semiring's `add` and union is its `mul`. An entry that the paper calls
undefinable is absent. A vertex is charged once, at the node where it *closes* (stops being a
terminal), so the two sides of a union never overlap.

`solve` does not use this file: it runs the same recurrence on flat arrays, in `circuit/`. This file
serves the public `table` and `check_problem`, and the tests hold the circuit's folds to it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar, overload

from gspdom._fold.semiring import Semiring, require_semiring
from gspdom._frozen import FrozenMap
from gspdom._graph.inputs import index_graph
from gspdom._graph.tree import ParseTree, fold_tree, without_repeats
from gspdom._problem import guard
from gspdom._problem.counts import with_own_states
from gspdom._problem.protocols import Problem

S = TypeVar("S", bound=Hashable)
T = TypeVar("T")
V = TypeVar("V", bound=Hashable)


@overload
def table(
    tree: ParseTree[V], problem: str, semiring: Semiring[T], value: Callable[[V, int], T]
) -> Mapping[Any, T]: ...


@overload
def table(
    tree: ParseTree[V],
    problem: Problem[S] | str,
    semiring: Semiring[T],
    value: Callable[[V, int], T],
) -> Mapping[S, T]: ...


def table(
    tree: ParseTree[V],
    problem: Problem[S] | str,
    semiring: Semiring[T],
    value: Callable[[V, int], T],
) -> Mapping[S, T]:
    """The table at the root of this very tree, with an entry for each state that has a derivation.

    An entry is the sum, over the state's derivations, of the product of `value(vertex, label)` over
    the closed vertices. The two terminals are not charged. A repeated edge counts once.

    Examples:
        >>> from gspdom import Edge, Series, semirings
        >>> path = Series(Edge("a", "b"), Edge("b", "c"))
        >>> sizes = table(path, "one-two", semirings.MIN_PLUS, lambda vertex, label: label)
        >>> sizes[(1, 0), (1, 0)]  # Each end has one dominator inside, which is b.
        1
    """
    require_semiring(semiring, value)
    tree = without_repeats(tree)
    plugin = with_own_states(problem, index_graph(tree))

    def combine(combiner: str, left: dict[S, T], right: dict[S, T]) -> dict[S, T]:
        """The table that the problem's combiner of this name makes of two children's tables."""
        result: dict[S, T] = {}
        for a in left:
            for b in right:
                if (state := guard.call(plugin, combiner, a, b)) is not None:
                    term = semiring.mul(left[a], right[b])
                    result[state] = semiring.add(result[state], term) if state in result else term
        return result

    def closing(node: ParseTree[V], entries: dict[S, T]) -> dict[S, T]:
        """The table `entries` of `node`, with the value of its target's label multiplied in."""
        return {
            state: semiring.mul(entry, value(node.target, guard.labels(plugin, state)[1]))
            for state, entry in entries.items()
        }

    root: dict[S, T] = fold_tree(
        tree,
        edge=lambda _: dict.fromkeys(plugin.leaf, semiring.one),
        series=lambda node, left, right: combine("series", closing(node.left, left), right),
        parallel=lambda _, left, right: combine("parallel", left, right),
        generalized=lambda node, left, right: combine(
            "generalized", left, closing(node.right, right)
        ),
    )
    return FrozenMap(root)
