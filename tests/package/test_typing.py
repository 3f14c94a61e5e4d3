import subprocess
import sys

import pytest

from tests.support.processes import ROOT

TUTORIAL = (ROOT / "docs/example-plugin/total_roman.py").read_text(encoding="utf-8")


# With this, mypy sees NetworkX as it does when types-networkx is not installed.
WITHOUT_STUBS = "[mypy-networkx.*]\nfollow_imports = skip\nfollow_imports_for_stubs = True\n"


@pytest.fixture(scope="module", params=["with types-networkx", "without"])
def mypy(tmp_path_factory, request):
    """Check a program outside the checkout, against the installed packages."""
    folder = tmp_path_factory.mktemp("typing")
    (folder / "mypy.ini").write_text("[mypy]\n" + WITHOUT_STUBS * (request.param == "without"))

    def check(source):
        command = [sys.executable, "-m", "mypy", "--strict", "-c", source]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout

    return check


@pytest.mark.parametrize("mypy", ["with types-networkx"], indirect=True)
def test_result_types(mypy):
    assert mypy((ROOT / "tests/package/typed_use.py").read_text("utf-8")).startswith("Success")


def test_types_that_need_no_stubs_and_calls_that_are_errors(mypy):
    report = mypy((ROOT / "tests/package/typed_misuse.py").read_text("utf-8"))
    assert report.startswith("Success"), report


def test_the_tutorials_plugin_is_accepted(mypy):
    assert mypy(TUTORIAL).startswith("Success")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("def closed(self, state: State)", "def closed(self, state: State, degree: int)"),
        ("def label(self, state: State) -> int", "def label(self, state: State) -> object"),
    ],
)
def test_a_wrong_signature_is_rejected(mypy, right, wrong):
    report = mypy(TUTORIAL.replace(right, wrong))
    assert 'Argument 1 to "from_rule" has incompatible type' in report
