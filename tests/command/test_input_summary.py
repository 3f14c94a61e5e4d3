"""What a terminal is told of the file."""

import pytest

from gspdom._command import console

LABELLED = 'graph [ node [ id 0 label "x" ] node [ id 1 label "y" ] edge [ source 1 target 0 ] ]'


@pytest.mark.parametrize(
    ("line", "text", "told"),
    [
        ("solve -", "a,a\na,b\nb,a\nb,c\n", "csv: 3 vertices, 2 edges, the first from 'a' to 'b'"),
        ("count -", "p ds 1 0\n", "pace: 1 vertex, 0 edges"),
        ("sweep -", "0 1 0\n1 0 0\n0 0 0\n", "matrix: 3 vertices, 1 edge, the first from 0 to 1"),
        ("solve -", LABELLED, "gml: 2 vertices, 1 edge, the first from 'y' to 'x'"),
        (
            "solve -",
            "A_\nA?\n",
            "graph6; the first graph has 2 vertices, 1 edge, the first from 0 to 1",
        ),
        ("formula strip -", "graph { 1 }", "dot: 1 vertex, 0 edges"),
    ],
)
def test_only_a_terminal_is_told_and_only_once(run, monkeypatch, line, text, told):
    quiet = run(line, text)
    assert "vert" not in quiet.err
    monkeypatch.setattr(console, "_is_terminal", lambda stream: True)
    result = run(line, text)
    assert result.out == quiet.out
    assert result.err.count(f"gspdom: standard input: read as {told}\n") == 1
