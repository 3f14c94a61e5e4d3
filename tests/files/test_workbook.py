""".xlsx, for edges and for weights."""

import io
import zipfile

import networkx as nx
import openpyxl
import pytest

from gspdom._command import main
from tests.files.samples import same

EDGES = [["Roads"], [], ["From", "To", "km"], ["a", "b", 1.5], [" b ", 'c, "d"']]
GRAPH = nx.path_graph(["a", "b", 'c, "d"'])
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    """The bytes of an .xlsx file with these sheets, each given as a list of rows."""
    book, saved = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def altered(old, new, rows=EDGES):
    """A workbook of `rows`, with the first `old` in its sheet's XML replaced by `new`."""
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Sheet=rows))) as source,
        zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read(SHEET)
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, data.replace(old, new, 1) if name == SHEET else data)
    return changed.getvalue()


def test_the_sheet_with_the_edges(read, refusal):
    assert same(read(workbook(Empty=[], Data=EDGES), "no-extension"), GRAPH)
    assert same(read(workbook(Nodes=[["a", 1]], Edges=EDGES)), GRAPH)
    both = workbook(One=[["a", 1]], Two=EDGES)
    assert "'One', 'Two'; name one with sheet=" in refusal(both)
    assert same(read(both, sheet="two"), GRAPH)
    assert same(read(both, sheet=2), GRAPH)
    assert "name one with" in refusal(both, sheet=3)


def test_whole_numbers_are_vertices_and_faults_give_the_row(read, refusal):
    assert list(read(workbook(Sheet=[[1.0, 2], ["2", 3]]))) == [1, 2, 3]
    assert "line 4:" in refusal(workbook(Sheet=[[1, 2], [], [2, 3], [3]]))


def test_a_merged_cell_belongs_to_each_of_its_rows(read):
    merged = b'<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="A3:A99"/></mergeCells>'
    rows = [["Roads"], ["From", "To"], ["b", "a"], [None, 'c, "d"']]
    assert same(read(altered(b"</sheetData>", b"</sheetData>" + merged, rows)), GRAPH)


def test_a_formula_needs_its_value_only_where_it_is_used(read, refusal):
    rows = [["From", "To", "km"], [1, 2, "=1+1"], ["=B2", "=B2+1"]]
    assert list(read(workbook(Sheet=rows[:2]))) == [1, 2]
    assert "a formula was never calculated" in refusal(workbook(Sheet=rows))
    bare, rows = b"<f>1+1</f><v />", [[1, "=1+1"]]
    assert list(read(altered(bare, b"<f>1+1</f><v>2</v>", rows))) == [1, 2]
    assert "never calculated" in refusal(altered(bare, b"<f>1+1</f><v>0</v>", rows))


def test_edges_and_weights_from_one_workbook(tmp_path, capsys):
    weights = [["Town", "Cost"], ["a", 1.234], ["b", "900,5"], ['c, "d"', 0.1]]
    (path := tmp_path / "x.xlsx").write_bytes(workbook(Edges=EDGES, Prices=weights))
    line = ["solve", str(path), "--weight-file", str(path)]
    assert main(line) == 2
    assert "--weight-sheet" in capsys.readouterr().err
    assert main([*line, "--weight-sheet", "Prices"]) == 0
    assert capsys.readouterr().out.startswith("optimal 1.334: a ")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "DOCTYPE with entity"),
        (b"<sheetData>", b"<a>" * 200 + b"</a>" * 200 + b"<sheetData>", "limit of 100 levels"),
        (b"<sheetData>", b" " * 60_000_000 + b"<sheetData>", "expands past the limit"),
        (b'<row r="5"', b'<row r="99999999999"', "expands past the limit"),
        (b"</sheetData>", b"", "no workbook that can be read"),
    ],
    ids=range(5),
)
def test_limits_and_damage(refusal, old, new, cause):
    assert cause in refusal(altered(old, new))
