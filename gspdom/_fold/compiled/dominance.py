"""The rules that a vertex of the wide part may follow, and which of their states beat which.

A vertex is of one of two *kinds*: it follows the problem's rule exactly, or its `relaxation`.
A *flip* moves a vertex from one family of states to another, as from unchosen to chosen, and leaves
it at least as easy to content.
"""

from __future__ import annotations

from itertools import permutations
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables, vertex_tables
from gspdom._problem import guard
from gspdom._problem.tabulated import tabulate

EXACT, RELAXED = 0, 1
NO_EXCHANGE = -1
MAY_PAY = 1 << 62  # In a mask, a penalty: it completes every state, at a vertex that may pay one.

_Pairs = set[tuple[int, int]]


class RuleModes(NamedTuple):
    """Each array is indexed by kind and then by state. A *mask* has a bit for each state."""

    merge: Array
    compatibility: Array
    completes: Array  # the mask of states that leave the vertex content when merged with this one
    image: Array  # what an exact state is in this kind
    exchange: Array  # [kind, a, b]: the flip by which b may stand in for a, or NO_EXCHANGE
    source: Array  # [kind, flip]: the family that it leaves
    identity: int
    bits: int  # enough to hold any state but the blank
    exchanges: int


def modes_for(rule: Any, exact: VertexTables) -> RuleModes:
    """Tabulate a `VertexRule` and its relaxation, if it has one."""
    each, images = [exact], [list(range(exact.identity))]
    if (relaxation := getattr(rule, "relaxation", None)) is not None:
        each.append(vertex_tables(tabulate(relaxation)))
        images.append(_image(rule, *each))
    identity = max(tables.identity for tables in each)
    merge, exchange = np.full((2, len(each), identity + 1, identity + 1), INCOMPATIBLE)
    compatibility, completes, image = np.zeros((3, len(each), identity + 1), np.int64)
    for mode, tables in enumerate(each):
        size = tables.identity
        merge[mode, :size, :size] = tables.merge[:-1, :-1]
        merge[mode, identity] = merge[mode, :, identity] = np.arange(identity + 1)
        compatibility[mode, :size] = tables.compatibility[:-1]
        completes[mode, :size] = tables.completes[:-1] @ (1 << np.array([*range(size), identity]))
        completes[mode, :size] |= MAY_PAY
        image[mode, : exact.identity] = images[mode]
        exchange[mode, :size, :size] = _exchanges(tables, each[-1])
    bits = max(1, (identity - 1).bit_length())
    exchanges = int(exchange.max()) + 1
    source = np.full((len(each), exchanges), INCOMPATIBLE)
    mode_of, old, new = (exchange != NO_EXCHANGE).nonzero()
    source[mode_of, exchange[mode_of, old, new]] = compatibility[mode_of, old]
    return RuleModes(
        merge, compatibility, completes, image, exchange, source, identity, bits, exchanges
    )


def _image(rule: Any, exact: VertexTables, relaxed: VertexTables) -> list[int]:
    """The relaxed state that each exact one becomes. Finding it proves the relaxation sound."""
    if exact.start_label != relaxed.start_label:
        raise guard.fault(rule, "`relaxation` must have the same `start` as the rule.")
    prize_collecting = {(u, v, k): (x, y) for u, v, k, x, y in relaxed.edges}
    seeds = {
        pair
        for u, v, k, *states in exact.edges
        for pair in zip(
            states, prize_collecting.get((u, v, k), (INCOMPATIBLE, INCOMPATIBLE)), strict=True
        )
    }
    pairs = _follow(seeds, exact, relaxed)
    if pairs is None:
        raise guard.fault(rule, "`relaxation` must allow all that the rule allows, and does not.")
    image = dict(pairs)
    if len(image) < len(pairs):
        raise guard.fault(rule, "`relaxation` must not tell apart states that the rule does not.")
    return [image.get(state, 0) for state in range(exact.identity)]


def _follow(seeds: _Pairs, old: VertexTables, new: VertexTables) -> _Pairs | None:
    """Merge pairs of an old and a new state side by side. None if the new side ever does worse."""
    pairs, known = sorted(seeds), set(seeds)
    old_merge, new_merge = old.merge.tolist(), new.merge.tolist()
    for i, (a, b) in enumerate(pairs):  # The list grows as we go.
        if b == INCOMPATIBLE or old.closed[a] > new.closed[b]:
            return None
        for c, d in pairs[: i + 1]:
            pair = old_merge[a][c], new_merge[b][d]
            if pair[0] != INCOMPATIBLE and pair not in known:
                known.add(pair)
                pairs.append(pair)
    return known


def _exchanges(tables: VertexTables, loosest: VertexTables) -> Array:
    """Flips never lead round in a circle, so two entries cannot drop each other."""
    exchange = np.full((tables.identity, tables.identity), NO_EXCHANGE)
    seeds: dict[tuple[int, int], _Pairs] = {}
    own = {(u, v): x for u, v, _, x, _ in tables.edges}
    for old, new in _kinder_starts(loosest):
        for (u, v), x in own.items():
            if u == old and (y := own.get((new, v))) is not None:
                seeds.setdefault((tables.compatibility[x], tables.compatibility[y]), set()).add(
                    (x, y)
                )
    beats = _beats(tables)[:-1, :-1]
    taken: nx.DiGraph[int] = nx.empty_graph(tables.identity, nx.DiGraph)
    for (old, new), some in sorted(seeds.items()):
        if not nx.has_path(taken, new, old) and (pairs := _follow(some, tables, tables)):
            for a, b in pairs:
                exchange[a, beats[b]] = taken.number_of_edges()
            taken.add_edge(old, new)
    return exchange


def _kinder_starts(tables: VertexTables) -> list[tuple[int, int]]:
    """Pairs of start states of which the second serves every neighbour as well as the first."""
    beats, given = _beats(tables), {(u, v): y for u, v, _, _, y in tables.edges}
    return [
        (old, new)
        for old, new in permutations(range(len(tables.start_label)), 2)
        if all(
            (new, v) in given and beats[y, given[new, v]] for (u, v), y in given.items() if u == old
        )
    ]


def _beats(tables: VertexTables) -> Array:
    """[a, b]: whether they are of one family, and all that completes `a` completes `b`."""
    completes, compatibility = tables.completes, tables.compatibility
    return np.asarray(
        (completes[:, None] <= completes).all(axis=2) & (compatibility[:, None] == compatibility)
    )
