"""`gspdom problems`, and other people's plugins."""

import pytest

from tests.command.inputs import PATH


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a package with one entry point on the path."""

    def install(package, entry):
        info = tmp_path / package / f"{package}-1.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[gspdom.problems]\n{entry}\n")
        monkeypatch.syspath_prepend(info.parent)

    return install


def test_the_names_are_listed_in_order(run):
    code, out, err = run("problems")
    names = out.splitlines()
    assert (code, err) == (0, "")
    assert names == sorted(names)
    assert {"one-two", "total-one-two", "double-roman"} <= set(names)


def test_a_broken_plugin_fails_only_when_asked_for(run, install):
    install("broken", "faulty = no_such_module:PROBLEM")
    code, out, err = run("problems")
    assert (code, err) == (0, "")
    assert "faulty" in out.splitlines()
    assert run("solve -", PATH) == (0, "optimal 1: b\n", "")
    code, out, err = run("solve - --problem faulty", PATH)
    assert (code, out) == (2, "")
    assert "'faulty'" in err
    assert "no_such_module" in err


def test_two_claims_to_a_name_are_reported(run, install):
    install("rival", "total = gspdom_plugins:DOMINATION")
    code, out, err = run("problems")
    assert (code, out.splitlines().count("total")) == (0, 1)
    assert "'total'" in err
    assert "rival" in err
    assert run("solve - --problem total", PATH)[:2] == (2, "")
