"""The formats, and how one is chosen from a file's name or its first lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import chain, islice
from pathlib import PurePath

from gspdom._errors import InputError
from gspdom._files.dimacs import PROBLEM_LINE
from gspdom._files.faults import Fault
from gspdom._files.nauty import is_nauty
from gspdom._files.text import Line, capped

EXTENSIONS = {
    "edgelist": (".edgelist", ".edges", ".el"),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "graph6": (".g6", ".graph6", ".d6"),
    "sparse6": (".s6", ".sparse6"),
    "pace": (".gr",),
    "dimacs": (".col", ".clq", ".dimacs"),
    "gml": (".gml",),
    "graphml": (".graphml",),
    "json": (".json", ".jsonl"),
}
_OPENINGS = {
    "graphml": r"<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)",
    "json": r'\[?\s*\{\s*["}]',
    "gml": r'(?:(?:Creator|Version)\s.*\n)*(?:Creator\s+"[^"]*"\s*)?graph\s*\[',
}
_FOREIGN_OPENINGS = {
    "Matrix Market": r"%%MatrixMarket",
    "Pajek": r"\*(?i:vertices|network)\b",
    "Graphviz DOT": r"(?:strict\s+)?(?:di)?graph\b[^{\[\n]{0,200}\s?\{\s*(?![\s'\"}])",
    "LEDA": r"LEDA\.GRAPH",
    "SteinLib": r"33D32945|SECTION\s+(?:Graph|Comment)",
    "Markdown": r"```",
    "a JSON or Python list of pairs": r"\[\s*[\[(]",
}
_FOREIGN_EXTENSIONS = {".adjlist": "an adjacency list", ".metis": "METIS", ".tgf": "TGF"}


def check_format(name: str | None) -> None:
    """Refuse an unknown format, and suggest the nearest."""
    if name is None or name in tuple(EXTENSIONS):
        return
    text = str(name).lower()
    near = format_of_name(f"x.{text}") or next(iter(get_close_matches(text, EXTENSIONS)), None)
    hint = f"did you mean {near!r}? " if near else ""
    raise InputError(f"unknown format {name!r}; {hint}The formats are {', '.join(EXTENSIONS)}")


def format_of_name(path: str) -> str | None:
    """The format that the extension stands for, in either case and with or without `.gz`."""
    return next((name for name, known in EXTENSIONS.items() if _extension(path) in known), None)


def format_of_content(path: str, lines: Iterator[Line]) -> tuple[str, Iterator[Line]]:
    """The format that the first lines show, and all the lines again."""
    if foreign := _FOREIGN_EXTENSIONS.get(_extension(path)):
        raise _not_read(1, foreign)
    seen: list[Line] = []
    return _recognise(_content(capped(lines), seen)), chain(seen, lines)


def _extension(path: str) -> str:
    return PurePath(path.lower().removesuffix(".gz")).suffix


def _content(lines: Iterable[Line], seen: list[Line]) -> Iterator[Line]:
    """The lines that are neither blank nor `#` comments. All that is read is kept in `seen`."""
    for line, text in lines:
        seen.append((line, text))
        if text.strip()[:1] not in ("", "#"):
            yield line, text.strip()


def _recognise(content: Iterator[Line]) -> str:
    """A stream of graph6 is known by its first line, so that nothing waits for a second."""
    line, first = next(content, (1, ""))
    if not first or is_nauty(first):
        return "graph6"
    texts = chain([first], (text for _, text in content))
    opening = list(islice(texts, 10))
    if marked := _by_opening(line, "\n".join(text[:1000] for text in opening)):
        return marked
    if _has_problem_line(chain(opening, texts)):
        return "dimacs"
    return "graph6" if all(re.fullmatch(r"[:&;]?[?-{}~]+", t) for t in opening) else "edgelist"


def _by_opening(line: int, opening: str) -> str | None:
    for name, pattern in _FOREIGN_OPENINGS.items():
        if re.match(pattern, opening):
            raise _not_read(line, name)
    return next((name for name, pattern in _OPENINGS.items() if re.match(pattern, opening)), None)


def _has_problem_line(texts: Iterable[str]) -> bool:
    first = next((text for text in texts if not text.startswith("c")), "")
    return bool(PROBLEM_LINE.fullmatch(first) or re.match(r"p\s+(?:ds|tw|edge)\s", first))


def _not_read(line: int, name: str) -> Fault:
    advice = "convert it to an edge list or GraphML, or pass format= (--format)"
    return Fault(line, f"this looks like {name}, which is not read; {advice}")
