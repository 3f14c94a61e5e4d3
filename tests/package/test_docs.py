import doctest
import pkgutil
import re
import shutil
import sys
from importlib import import_module

import networkx as nx
import pytest

import gspdom
import gspdom_plugins
from tests.package import pages
from tests.package.public import PUBLIC
from tests.support.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_example_on_a_page_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "docs" / "example-plugin")
    assert not pages.failures(page)
    for kind, text in pages.blocks(page):  # No Python may hide in a block that is not run.
        assert kind in ("pycon", "console", "text") or text.startswith(
            '--8<-- "docs/example-plugin'
        )


def test_every_example_in_a_docstring_runs():
    packages = gspdom, gspdom_plugins
    names = [m.name for p in packages for m in pkgutil.walk_packages(p.__path__, f"{p.__name__}.")]
    results = [doctest.testmod(import_module(n)) for n in names if not n.endswith("__main__")]
    assert sum(result.attempted for result in results) > 20
    assert sum(result.failed for result in results) == 0


def test_the_reference_has_every_public_name_and_no_other():
    listed = re.findall(r"^::: (\S+)", (ROOT / "docs/reference.md").read_text("utf-8"), re.M)
    assert sorted(listed) == sorted(f"{m}.{n}" for m in PUBLIC for n in import_module(m).__all__)


def test_the_call_that_the_manual_follows_takes_that_path():
    text = (ROOT / "docs/how-it-works.md").read_text("utf-8")
    told = re.findall(r"^\| `(_[\w/]+\.py)` \| `(\w+)` \|", text, re.M)
    called = {}

    def note(frame, event, _):
        code = frame.f_code
        called[code.co_filename.replace("\\", "/").rpartition("/gspdom/")[2], code.co_name] = None

    sys.setprofile(note)
    try:
        gspdom.solve(nx.grid_2d_graph(5, 50), "one-two")
    finally:
        sys.setprofile(None)
    assert len(told) > 15
    assert [call for call in called if call in told] == told


def test_the_glossary_stays_short():
    glossary = (ROOT / "docs/development.md").read_text("utf-8").partition("## Glossary")[2]
    assert 0 < len(re.findall(r"^\| (?!Word)", glossary, re.M)) <= 50
