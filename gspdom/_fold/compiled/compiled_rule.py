"""The part of a compiled problem that comes from its vertex rule."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._errors import PluginError
from gspdom._fold.compiled.dominance import RuleModes, modes_for
from gspdom._fold.compiled.linear_form import Bounds, linear_form
from gspdom._fold.compiled.neighbour_automaton import NeighbourAutomaton, neighbour_automaton_for
from gspdom._fold.compiled.piece_tables import PieceTables
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables, vertex_tables
from gspdom._problem.extended_labels import extended_labels_of

# With `connected=`, a row has a *tag* of four bits for each terminal: 0 if it need not be
# connected, and otherwise one more than the first terminal that it is joined to. SEALED marks that
# a component has lost its last terminal, after which there may be no other.
MOST_SLOTS = 15
SEALED = 1 << 4 * MOST_SLOTS


@attrs.frozen(eq=False)
class CompiledRule:
    """Each table is made from the rule's transcript when it is first read."""

    problem: Any  # as `from_rule` made it
    pieces: PieceTables
    label_count: int

    @cached_property
    def connected(self) -> frozenset[int]:
        """The labels whose vertices must induce a connected subgraph."""
        return frozenset(() if self.problem.componentwise else self.problem.vertex_rule.connected)

    @cached_property
    def vertex(self) -> VertexTables:
        """The rule as numbers. The tables below are made from these."""
        return vertex_tables(self.problem.tabulated)

    @cached_property
    def piece_rows(self) -> tuple[Array, Array, Array]:
        """Every pair of states that a piece may have, the entry that holds it, and its tag."""
        label, number, rows = self.problem.tabulated.label, self.vertex.number, []
        for entry, members in enumerate(self.pieces.members):
            for x, y, *flags in members:
                linked, sealed = flags or (False, False)
                source, target = label[x] in self.connected, label[y] in self.connected
                tag = source | target * (1 if linked else 2) << 4 | sealed * SEALED
                rows.append((number[x], number[y], entry, tag))
        table = np.array([row for row in rows if INCOMPATIBLE not in row], np.int64).reshape(-1, 4)
        return table[:, :2].astype(np.int8), table[:, 2].astype(np.int32), table[:, 3].copy()

    @cached_property
    def modes(self) -> RuleModes:
        """For the joins and for pruning. Making it checks the relaxation."""
        try:
            return modes_for(self.problem.vertex_rule, self.vertex)
        except PluginError:
            if self.problem.tabulated.met == self.problem.tabulated.closed:
                raise
        # A late rule makes its hopeless states one, and a sound relaxation may tell them apart.
        return modes_for(None, self.vertex)

    @cached_property
    def neighbour_automaton(self) -> NeighbourAutomaton | None:
        """For the search, if that can serve the rule."""
        return neighbour_automaton_for(self.vertex, self.connected)

    @cached_property
    def linear_form(self) -> list[Bounds] | None:
        """For the usual integer program, if the rule is a linear condition."""
        extended = extended_labels_of(self.problem.vertex_rule)
        return linear_form(self.vertex, extended.label if extended else range(self.label_count))
