"""How a file without a mark of its own is told from its look-alikes.

Each reader that sees something of itself in the file makes a `Candidate`. An edge list has no such
sign, so it has to account for the whole file instead. `decide` chooses. What stays open is a
`Ambiguity`, and `with_tested_advice` names only those of its options that do read the file.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault

Overrides = Mapping[str, Any]  # to the caller's options

_MOST_OPTIONS = 3  # in one piece of advice


class Confidence(IntEnum):
    """How much a sign says."""

    WEAK = 0  # It is worth a note.
    PLAUSIBLE = 1  # The caller has to say.
    CERTAIN = 2  # Hardly any other file has it.


class Choice(NamedTuple):
    """One way for the caller to settle a doubt."""

    when: str
    overrides: Overrides


class Candidate(NamedTuple):
    """One reader's case."""

    title: str
    evidence: str  # what in the file speaks for it
    confidence: Confidence
    overrides: Overrides  # that ask for this reading
    unexplained: str = ""  # what this reading could not account for
    other_choices: Sequence[Choice] = ()
    read: Callable[[], Iterable[Draft]] | None = None  # the reading, from the work already done

    @property
    def choices(self) -> Sequence[Choice]:
        """None for a reading that would not be whole."""
        return (
            ()
            if self.unexplained
            else (Choice(f"for {self.title}", self.overrides), *self.other_choices)
        )

    @property
    def description(self) -> str:
        """What the file looks like."""
        return (
            f"{self.title}, as {self.evidence}{', though ' * bool(self.unexplained)}{self.unexplained}"
        )

    @property
    def note(self) -> str:
        """For a note on a file that was read in another way."""
        advice = (
            "" if self.unexplained else f"; for {self.title} pass {_as_options(self.overrides)}"
        )
        return f"read as edges, but {self.evidence}{advice}"


class Ambiguity(Fault):
    """A fault that an option may settle. `description` is worth saying even if none does."""

    def __init__(
        self, line: int, cause: str, choices: Sequence[Choice], description: str = ""
    ) -> None:
        advice = "; ".join(f"{when} pass {_as_options(overrides)}" for when, overrides in choices)
        super().__init__(line, f"{cause}. {advice[:1].upper()}{advice[1:]}" if advice else cause)
        self.cause, self.choices, self.description = cause, choices, description


def decide(
    line: int, candidates: Iterable[Candidate], as_edges: Callable[[], Overrides]
) -> tuple[Candidate | None, list[Candidate]]:
    """The claim that wins, or None for the edge list; and those that are worth a note.

    `as_edges` gives the options that ask for the edge list.
    """
    weaker = []
    for candidate in candidates:
        if candidate.confidence is Confidence.CERTAIN and not candidate.unexplained:
            return candidate, []
        weaker.append(candidate)
    plausible = [candidate for candidate in weaker if candidate.confidence >= Confidence.PLAUSIBLE]
    if not plausible:
        return None, weaker
    choices = [choice for candidate in plausible for choice in candidate.choices]
    try:
        choices.append(Choice("if each row is an edge", as_edges()))
    except Ambiguity as ambiguity:
        choices += ambiguity.choices
    except Fault:
        pass
    description = ", or ".join(candidate.description for candidate in plausible)
    raise Ambiguity(line, f"this may be {description}", choices, f"this looks like {description}")


def with_tested_advice(ambiguity: Ambiguity, attempt: Callable[[Overrides], object]) -> Fault:
    """The doubt with the options that settle it; or if none does, what stops the likeliest."""
    faults: list[Fault] = []
    if choices := list(_working_choices(ambiguity, attempt, faults)):
        return Ambiguity(ambiguity.line, ambiguity.cause, choices)
    if not faults:
        return Fault(ambiguity.line, ambiguity.description or ambiguity.cause)
    obstacle = faults[0]
    return (
        Fault(obstacle.line, f"{ambiguity.description}; but {obstacle.message}")
        if ambiguity.description
        else obstacle
    )


def _working_choices(
    ambiguity: Ambiguity, attempt: Callable[[Overrides], object], faults: list[Fault]
) -> Iterator[Choice]:
    """A choice that leads to a further doubt goes on with that one's, bar other formats."""
    pending = list(ambiguity.choices)[::-1]
    while pending:
        when, overrides = choice = pending.pop()
        try:
            attempt(overrides)
        except Ambiguity as further:
            fresh = (
                c for c in further.choices[::-1] if c.overrides.keys() - {*overrides, "format"}
            )
            if len(overrides) < _MOST_OPTIONS:
                pending += (
                    Choice(f"{when} and {c.when}", {**overrides, **c.overrides}) for c in fresh
                )
        except Fault as fault:
            faults.append(fault)
        else:
            yield choice


def _as_options(overrides: Overrides) -> str:
    """As keywords, and as flags."""
    keywords = ", ".join(f"{name}={value!r}" for name, value in overrides.items())
    return f"{keywords} ({' '.join(_flag(*change) for change in overrides.items())})"


def _flag(name: str, value: object) -> str:
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {','.join(map(str, value)) if isinstance(value, tuple) else value}"
