import subprocess
import sys

import pytest

from tests.support.processes import ROOT

TUTORIAL = (ROOT / "docs/example-plugin/total_roman.py").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def mypy(tmp_path_factory):
    """Check a program outside the checkout, against the installed packages."""
    folder = tmp_path_factory.mktemp("typing")

    def check(source):
        command = [sys.executable, "-m", "mypy", "--strict", "-c", source]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout

    return check


def test_result_types(mypy):
    assert mypy((ROOT / "tests/package/typed_use.py").read_text("utf-8")).startswith("Success")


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
