"""Parses XML text, with expat, into a tree of elements that know their line numbers.

Entity declarations and deep nesting are refused, so that a small file cannot exhaust memory.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.parsers import expat

from gspdom._files.faults import Fault, check_depth


class Element(NamedTuple):
    """An XML element. Its tag has no namespace prefix."""

    line: int
    tag: str
    attributes: dict[str, str]
    children: list[Element]
    texts: list[str]

    @property
    def text(self) -> str:
        """The text directly inside the element, without that of its children."""
        return "".join(self.texts)

    def each(self, tag: str) -> list[Element]:
        """The children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def required(self, name: str) -> str:
        """The value of an attribute. Raise a `Fault` if it is missing."""
        if name not in self.attributes:
            raise Fault(self.line, f"the <{self.tag}> has no '{name}'")
        return self.attributes[name]

    def walk(self, *, skip: str = "") -> Iterator[Element]:
        """Yield the element and its descendants in document order.

        An element whose tag is `skip` is left out, with all that it contains.
        """
        pending = [self]
        while pending:
            element = pending.pop()
            if element.tag != skip:
                yield element
                pending.extend(reversed(element.children))


def parse_xml(text: str) -> Element:
    """Parse a document and return its root element."""
    builder, document = _Builder(), text.lstrip()
    builder.offset = text.count("\n", 0, len(text) - len(document))
    try:
        builder.parser.Parse(document.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise Fault(builder.offset + error.lineno, f"the XML is broken: {reason}") from None
    return builder.opened[0].children[0]


def check_xml(data: bytes) -> None:
    """Refuse entity declarations and deep nesting in XML that another library will parse.

    Errors of syntax are left for that library to report.
    """
    parser, depth = expat.ParserCreate(), 0

    def step(change: int) -> None:
        nonlocal depth
        depth += change
        check_depth(1, depth)

    parser.StartElementHandler = lambda *_: step(1)
    parser.EndElementHandler = lambda _: step(-1)
    parser.StartDoctypeDeclHandler = lambda *given: _check_doctype(1, given[-1])
    with suppress(expat.ExpatError, LookupError, ValueError):
        parser.Parse(data, True)


def _check_doctype(line: int, has_declarations: object) -> None:
    if has_declarations:
        raise Fault(line, "a DOCTYPE with entity or other declarations is refused; remove it")


class _Builder:
    """Expat handlers that build the tree. `opened` is the stack of unclosed elements."""

    def __init__(self) -> None:
        self.offset = 0  # blank lines above the XML declaration, which expat would refuse
        self.opened = [Element(0, "", {}, [], [])]
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self.opened.pop()
        self.parser.CharacterDataHandler = lambda text: self.opened[-1].texts.append(text)
        self.parser.StartDoctypeDeclHandler = self._doctype

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self.offset + self.parser.CurrentLineNumber
        check_depth(line, len(self.opened))
        element = Element(line, tag.rpartition(":")[2], attributes, [], [])
        self.opened[-1].children.append(element)
        self.opened.append(element)

    def _doctype(self, _: str, __: str | None, ___: str | None, has_declarations: bool) -> None:
        _check_doctype(self.offset + self.parser.CurrentLineNumber, has_declarations)
