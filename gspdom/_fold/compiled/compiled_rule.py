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
    def piece_rows(self) -> tuple[Array, Array]:
        """Every pair of vertex states that a piece may have, and the table entry that holds it."""
        number = self.vertex.number
        rows = [
            (number[x], number[y], entry)
            for entry, members in enumerate(self.pieces.members)
            for x, y, *_ in members
        ]
        table = np.array([row for row in rows if INCOMPATIBLE not in row], np.int64).reshape(-1, 3)
        return table[:, :2].astype(np.int8), table[:, 2].astype(np.int32)

    @cached_property
    def piece_partitions(self) -> list[bytes]:
        """With `connected=`, the connectivity partition of each entry of a piece's table.

        The states that share an entry have the same derivations, and so the same partition.
        """
        return [self.problem.partition(members[0]) for members in self.pieces.members]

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
