"""Telle's (σ,ρ)-sets: problems that only count each vertex's neighbours in the set.

Two sets of allowed counts go in, each finite or cofinite, and a problem comes out. Domination and
its total, independent, perfect and efficient variants all use the one rule `SigmaRho`.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import InputError, PluginError, Problem, from_rule
from gspdom_plugins._arguments import natural

State: TypeAlias = tuple[int, int]  # the label, and the neighbours in the set so far

_MOST_COUNTS = 1_000  # in one set, so that an endless iterable is refused
_UNCOUNTED = -1  # in place of the count, for an exempt vertex


def _naturals(counts: Iterable[int]) -> frozenset[int]:
    """Check a finite collection of neighbour counts, and return it as a set."""
    if not isinstance(counts, Iterable):
        raise InputError(f"Give a set of neighbour counts, such as {{0, 1}}, not {counts!r}.")
    listed = [natural(k, "A neighbour count") for k in islice(counts, _MOST_COUNTS + 1)]
    if len(listed) > _MOST_COUNTS:
        raise InputError(
            f"The limit is {_MOST_COUNTS:,} neighbour counts. "
            "For an endless set use at_least(k) or Cofinite(missing)."
        )
    return frozenset(listed)


@attrs.frozen
class Cofinite:
    """All the natural numbers except `missing`.

    Examples:
        >>> 1 in Cofinite({1}), 7 in Cofinite({1})
        (False, True)
    """

    missing: frozenset[int] = attrs.field(converter=_naturals, default=frozenset())

    def __contains__(self, count: int) -> bool:
        return count >= 0 and count not in self.missing


Counts: TypeAlias = frozenset[int] | Cofinite


def at_least(k: int) -> Cofinite:
    """The set of `k`, `k + 1` and so on."""
    return Cofinite(range(natural(k, "k")))


def _unbounded(counts: Counts) -> Counts:
    """Every count from the least of `counts` up, if it is finite and reaches 2. Else `counts`."""
    is_loose = isinstance(counts, frozenset) and max(counts, default=0) >= 2
    return at_least(min(counts)) if is_loose else counts  # type: ignore[arg-type]


@attrs.frozen
class SigmaRho:
    """A member's count of neighbours in the set is in `sigma`, and any other vertex's in `rho`.

    A state is (label, count so far), with the count capped where larger ones stop mattering. An
    exempt vertex has the count `_UNCOUNTED`, unless its label allows every count anyway.
    """

    name: str
    sigma: Counts
    rho: Counts

    @property
    def start(self) -> tuple[State, ...]:
        return tuple(state for state in ((0, 0), (1, 0)) if self._state(*state))

    @property
    def exempt_start(self) -> tuple[State, ...]:
        return tuple((k, 0 if self._allowed(k) == Cofinite() else _UNCOUNTED) for k in (0, 1))

    @property
    def relaxation(self) -> SigmaRho | None:
        """The rule without its upper bounds. Bounds of 0 and 1 keep tables small by themselves."""
        sigma, rho = map(_unbounded, (self.sigma, self.rho))
        return None if (sigma, rho) == (self.sigma, self.rho) else SigmaRho(self.name, sigma, rho)

    def edge(self, u: State, v: State) -> tuple[State, State] | None:
        a, b = (x if x[1] == _UNCOUNTED else self._state(x[0], y[0]) for x, y in ((u, v), (v, u)))
        return (a, b) if a and b else None

    def merge(self, a: State, b: State) -> State | None:
        if _UNCOUNTED in (a[1], b[1]):
            return a if a == b else None
        return self._state(a[0], a[1] + b[1]) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return state[1] == _UNCOUNTED or state[1] in self._allowed(state[0])

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return not any(True for _ in self.unmet(graph, labels))

    def unmet(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> Iterator[Hashable]:
        counts = ((v, sum(map(labels.__getitem__, near))) for v, near in graph.adjacency())
        return (v for v, count in counts if count not in self._allowed(labels[v]))

    def _allowed(self, label: int) -> Counts:
        return self.sigma if label else self.rho

    def _state(self, label: int, count: int) -> State | None:
        """The state for a label and a count, or None if the count is past all that are allowed.

        All counts past the last gap of a cofinite set are alike, so they share one state.
        """
        allowed = self._allowed(label)
        if isinstance(allowed, Cofinite):
            return label, min(count, max(allowed.missing, default=-1) + 1)
        return (label, count) if count <= max(allowed, default=-1) else None


def sigma_rho(
    sigma: Iterable[int] | Cofinite, rho: Iterable[int] | Cofinite, *, name: str | None = None
) -> Problem[Any]:
    """Sets whose members have a number of neighbours in the set from `sigma`, others from `rho`.

    Args:
        sigma: A finite set of counts, or `at_least(k)`, or `Cofinite(missing)`.
        rho: The counts allowed outside the set, in any form that `sigma` takes.
        name: The name to use in messages.

    Examples:
        >>> import gspdom
        >>> independent_sets = sigma_rho({0}, at_least(0))
        >>> gspdom.solve(nx.path_graph(5), independent_sets, maximize=True)
        Solution(value=3, vertices={0, 2, 4})
    """
    inside, outside = (c if isinstance(c, Cofinite) else _naturals(c) for c in (sigma, rho))
    name = name or f"sigma_rho({_spell(inside)}, {_spell(outside)})"
    return _problem(SigmaRho(name, inside, outside))


def interval(j: int, k: int, total: bool = False) -> Problem[Any]:
    """[j,k]-sets: each vertex outside the set, or if `total` each, has j to k neighbours in it."""
    if natural(j, "j") > natural(k, "k"):
        raise InputError(f"An interval needs j <= k, but j is {j} and k is {k}.")
    name = f"interval({j}, {k}{', total=True' if total else ''})"
    return _problem(interval_rule(j, k, total, name))


def interval_rule(j: int, k: int, total: bool, name: str) -> SigmaRho:
    """The vertex rule of `interval(j, k, total)`, under the given name."""
    counts = _naturals(range(j, k + 1))
    return SigmaRho(name, counts if total else Cofinite(), counts)


def k_domination(k: int) -> Problem[Any]:
    """Every vertex outside the set has at least `k` neighbours in it."""
    return sigma_rho(at_least(0), at_least(k), name=f"k_domination({k})")


def _problem(rule: SigmaRho) -> Problem[Any]:
    """Make the rule's problem. A rule with too many states is the caller's `InputError`."""
    try:
        return from_rule(rule)
    except PluginError as error:
        raise InputError(
            f"{rule.name} tells too many counts apart: the limit is 40 vertex states, "
            "one for each count in the set and one for each outside it."
        ) from error


def _spell(counts: Counts) -> str:
    if isinstance(counts, Cofinite):
        return f"Cofinite({sorted(counts.missing)})"
    return str(sorted(counts))


DOMINATION = sigma_rho(at_least(0), at_least(1), name="domination")
"""Every vertex outside the set has a neighbour in it."""

TOTAL = sigma_rho(at_least(1), at_least(1), name="total")
"""Every vertex, in the set or not, has a neighbour in it."""

INDEPENDENT = sigma_rho({0}, at_least(1), name="independent")
"""A dominating set in which no two members are neighbours."""

PERFECT = sigma_rho(at_least(0), {1}, name="perfect")
"""Every vertex outside the set has exactly one neighbour in it."""

EFFICIENT = sigma_rho({0}, {1}, name="efficient")
"""A perfect code: every closed neighbourhood holds exactly one member."""
