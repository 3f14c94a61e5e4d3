"""The part of a compiled problem that comes from its vertex rule.

A problem that `from_rule` made goes in. Out come the tables that the methods for graphs with a K4
minor read: the folds on a tree decomposition, the search and the integer program.
"""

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
    """The tables of a vertex rule. Each is made from the tabulated rule when it is first read."""

    problem: Any  # as `from_rule` made it
    pieces: PieceTables  # of `problem`
    label_count: int

    @cached_property
    def connected(self) -> frozenset[int]:
        """The labels whose vertices must induce a connected subgraph."""
        return frozenset(() if self.problem.componentwise else self.problem.vertex_rule.connected)

    @cached_property
    def vertex(self) -> VertexTables:
        """The rule with its states numbered. Most of the other tables are made from this one."""
        return vertex_tables(self.problem.tabulated)

    @cached_property
    def piece_rows(self) -> tuple[Array, Array]:
        """The pairs of vertex states that a piece's terminals may have, and where their costs are.

        Returns `state[row]`, the states of the source and the target, and `entry[row]`, the entry
        of a piece's table that stands for that pair. A pair is left out if either state can never
        close.
        """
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
        """The tables for joins and pruning, under the exact rule and under its relaxation.

        Raises `PluginError` if the relaxation is unsound.
        """
        try:
            return modes_for(self.problem.vertex_rule, self.vertex)
        except PluginError:
            if self.problem.tabulated.met == self.problem.tabulated.closed:
                raise
        # A deferred-penalty rule has one state for all the ways in which a label can no longer be
        # met. A sound relaxation may tell those apart and so fail the check. Do without it.
        return modes_for(None, self.vertex)

    @cached_property
    def neighbour_automaton(self) -> NeighbourAutomaton | None:
        """The rule as the automaton that the search runs, or None if the search cannot serve it."""
        return neighbour_automaton_for(self.vertex, self.connected)

    @cached_property
    def linear_form(self) -> list[Bounds] | None:
        """The rule as linear bounds, for the usual integer program, or None if none are found."""
        extended = extended_labels_of(self.problem.vertex_rule)
        return linear_form(self.vertex, extended.label if extended else range(self.label_count))
