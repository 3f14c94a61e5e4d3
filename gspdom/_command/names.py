"""What the command calls each vertex, and which vertex a typed name means."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from difflib import get_close_matches
from itertools import islice

import attrs

from gspdom import InputError
from gspdom._files.draft import Draft

Directory = Mapping[str, Hashable]  # from each way to type a vertex, to that vertex


def labels(draft: Draft) -> dict[Hashable, Hashable]:
    """Each vertex's label, if all have one and no two print alike. Otherwise it is empty."""
    if not draft.labelled:
        return {}
    given = {vertex: values.get("label") for vertex, values in draft.attributes.items()}
    usable = {str(x) for x in given.values() if isinstance(x, str | int) and str(x).strip()}
    return given if len(usable) == len(given) == len(set(given.values())) else {}


def renamed(draft: Draft, names: Mapping[Hashable, Hashable]) -> Draft:
    """The same graph on other names."""
    return attrs.evolve(
        draft,
        vertices=[names[vertex] for vertex in draft.vertices],
        edges=[(names[u], names[v]) for u, v in draft.edges],
        attributes={names[vertex]: values for vertex, values in draft.attributes.items()},
    )


def directory(vertices: Iterable[Hashable], by_id: Mapping[Hashable, Hashable]) -> Directory:
    """A printed name wins over an id, and both win over the same name with other accent codes."""
    printed = {str(vertex): vertex for vertex in vertices}
    composed = {unicodedata.normalize("NFC", name): vertex for name, vertex in printed.items()}
    return {**composed, **{str(key): vertex for key, vertex in by_id.items()}, **printed}


def look_up(name: str, known: Directory) -> Hashable | None:
    """The vertex of this name, or None. A data frame may have written 2 as `2.0`."""
    whole = name.removesuffix(".0")
    spellings = name, unicodedata.normalize("NFC", name), whole if whole.isdecimal() else name
    return next((known[spelling] for spelling in spellings if spelling in known), None)


def vertex_named(name: str, known: Directory, source: str) -> Hashable:
    """The vertex of this name. `source` tells an error where the name came from."""
    vertex = look_up(name, known)
    if vertex is None:
        nearest = get_close_matches(name, list(islice(known, 10_000)), n=1)
        hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
        raise InputError(f"{source}: the graph has no vertex {name!r}{hint}")
    return vertex


def pinned(texts: Iterable[str], known: Directory, flag: str) -> list[Hashable]:
    """The vertices that a flag names. A comma separates names, unless the whole text is one."""
    groups = ([t] if look_up(t, known) is not None else map(str.strip, t.split(",")) for t in texts)
    return [vertex_named(name, known, flag) for group in groups for name in group]
