"""Reads GML, which is nested lists of keys and values, by a parser with an explicit stack.

NetworkX's reader recurses, refuses repeated edges and gives no line for a bad node or edge.
"""

from __future__ import annotations

import html
import re
from collections.abc import Hashable, Iterator
from html.entities import name2codepoint
from itertools import count
from typing import Any, NamedTuple

from gspdom._base.numbers import parse_number
from gspdom._files.draft import Draft, Link, Node, assemble
from gspdom._files.faults import Fault, check_depth, excerpt
from gspdom._files.text.decode import Line, numbered_matches

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});")


class _Entry(NamedTuple):
    """A key and its value."""

    line: int
    key: str
    value: Any  # a number, a string or a list of entries


def read_gml(text: str) -> Iterator[Draft]:
    """Yield each `graph [...]`, with node ids for vertices."""
    graphs = _lists(_entries(_tokens(text)), "graph")
    if not graphs:
        raise Fault(1, "found no 'graph [ ... ]'; is the file GML?")
    return (_draft(graph.value) for graph in graphs)


def _tokens(text: str) -> Iterator[Line]:
    for line, match in numbered_matches(_TOKEN, text):
        if match[0] == '"':
            raise Fault(line, "a string is never closed")
        if match[0][0] != "#":
            yield line, match[0]


def _entries(tokens: Iterator[Line]) -> list[_Entry]:
    """Parse the tokens into a tree, and return its top-level entries."""
    opened = [_Entry(1, "", [])]
    for line, key in tokens:
        if key == "]" and len(opened) > 1:
            opened.pop()
            continue
        entry = _entry(line, key, next(tokens, (line, "]"))[1])
        opened[-1].value.append(entry)
        if isinstance(entry.value, list):
            check_depth(line, len(opened))
            opened.append(entry)
    if len(opened) > 1:
        raise Fault(opened[-1].line, "a '[' is never closed; the file may be cut short")
    return list(opened[0].value)


def _entry(line: int, key: str, token: str) -> _Entry:
    """The entry for a key and the token after it. A `[` gives a list for the caller to fill."""
    if not _KEY.fullmatch(key):
        raise Fault(line, f"expected a GML key, found {excerpt(key)}")
    if token == "]":
        raise Fault(line, f"the key {excerpt(key)} has no value")
    return _Entry(line, key, [] if token == "[" else _scalar(token))


def _scalar(token: str) -> int | float | str:
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: _unescaped(entity[0]), token[1:-1])
    number = parse_number(token)
    return token if number is None else number


def _unescaped(entity: str) -> str:
    """Decode an entity if it is known as a whole. `html` alone would decode `&not` in `&notes;`."""
    is_known = entity[1] == "#" or entity[1:-1] in name2codepoint or entity == "&apos;"
    return html.unescape(entity) if is_known else entity


def _lists(entries: list[_Entry], key: str) -> list[_Entry]:
    """The entries with this key, each of which must hold a list."""
    chosen = [entry for entry in entries if entry.key == key]
    for entry in chosen:
        if not isinstance(entry.value, list):
            raise Fault(entry.line, f"expected '[' after '{key}', found {excerpt(entry.value)}")
    return chosen


def _draft(entries: list[_Entry]) -> Draft:
    lines = (e.line for e in entries if e.key == "directed" and e.value not in (0, "0", "false"))
    directed, edges = next(lines, 0), _lists(entries, "edge")
    links = [Link(e.line, _id(e, "source"), _id(e, "target"), directed) for e in edges]
    return assemble(_nodes(_lists(entries, "node"), links), links, labelled=True)


def _nodes(entries: list[_Entry], links: list[Link]) -> Iterator[Node]:
    """Convert the `node` entries. One without an id, and so without edges, gets a free integer."""
    ids = [_id(n, "id") if any(e.key == "id" for e in n.value) else None for n in entries]
    taken = [*ids, *(end for link in links for end in link[1:3])]
    free = count(1 + max((i for i in taken if isinstance(i, int)), default=-1))
    for entry, given in zip(entries, ids, strict=True):
        attributes = _attributes(entry)
        is_group = attributes.get("isGroup") == 1
        yield Node(entry.line, next(free) if given is None else given, attributes, is_group)


def _id(owner: _Entry, key: str) -> Hashable:
    """The one value of `key` (`id`, `source` or `target`) in a node or an edge."""
    values = [entry.value for entry in owner.value if entry.key == key]
    if len(values) != 1 or not isinstance(values[0], int | str):
        raise Fault(owner.line, f"the {owner.key} needs one '{key}', an integer or a string")
    return values[0]


def _attributes(node: _Entry) -> dict[str, Any]:
    """A node's attributes, less its id. A nested list gives a dict, and a repeated key a list."""
    attributes: dict[str, Any] = {}
    pending = [(attributes, [entry for entry in node.value if entry.key != "id"])]
    while pending:
        mapping, entries = pending.pop()
        grouped: dict[str, list[Any]] = {}
        for _, key, value in entries:
            if isinstance(value, list):
                pending.append(({}, value))
                value = pending[-1][0]
            grouped.setdefault(key, []).append(value)
        mapping.update({key: got[0] if len(got) == 1 else got for key, got in grouped.items()})
    return attributes
