"""What is asked of every graph, and what comes back. Both travel between processes."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import networkx as nx

from gspdom import InputError, K4Witness, Solution
from gspdom._compile.problem import compile_problem
from gspdom._files.formats.weight_file import Reading, read_weights


@attrs.frozen(kw_only=True)
class Task:
    """The flags that apply to each graph, with the weight file already read."""

    command: str
    problems: Sequence[str]  # more than one only for a sweep
    summary: bool
    names: str | None
    weight: str | None
    weight_file: str | None
    include: Sequence[str]
    exclude: Sequence[str]
    maximize: bool
    optimal: bool
    polynomial: bool
    budget: int
    time_limit: float | None
    json: bool
    pace: bool
    draw: str | None
    weight_readings: Sequence[Reading]
    shows_labels: bool

    @property
    def problem(self) -> str:
        """The first."""
        return self.problems[0]


class Kind(NamedTuple):
    """Some graphs of one order that have the same values."""

    order: int
    cells: tuple[str, ...]
    graphs: int
    example: str


@attrs.frozen
class Scene:
    """What a picture shows."""

    graph: nx.Graph[Any]
    marks: Solution[Any] | K4Witness | None


@attrs.frozen
class Report:
    """The status of a graph or a run of them, their text, and notes for standard error.

    With the status `error`, the text is the message that ends the run.
    """

    status: str
    text: str
    notes: tuple[str, ...] = ()
    scene: Scene | None = None
    graphs: int = 1
    kinds: tuple[Kind, ...] = ()  # for a summary


def make_task(arguments: Namespace) -> Task:
    """Load the problem and the weights, so that their faults come before any output."""
    names = (
        (arguments.problem or ["one-two"]) if arguments.command == "sweep" else [arguments.problem]
    )
    shows_labels = max(len(compile_problem(name).worth.units) for name in names) > 2
    if shows_labels and arguments.pace:
        raise InputError(f"--pace prints sets, but {arguments.problem} gives labels; use --json")
    path = arguments.weight_file
    where = arguments.encoding, arguments.weight, arguments.weight_sheet
    readings = [] if path is None else read_weights(path, *where)
    flags = {k: v for k, v in vars(arguments).items() if k in attrs.fields_dict(Task)}
    return Task(**flags, problems=names, weight_readings=readings, shows_labels=shows_labels)
