import shutil
import subprocess
import sys
import zipfile

from tests.support import processes
from tests.support.processes import ROOT


def test_the_wheel_has_both_typed_packages_and_nothing_else(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = [name for name in archive.namelist() if ".dist-info/" not in name]
    assert {name.split("/")[0] for name in names} == {"gspdom", "gspdom_plugins"}
    others = {name for name in names if not name.endswith(".py")}
    assert others == {"gspdom/py.typed", "gspdom_plugins/py.typed"}


def test_the_example_plugin_installs_and_is_found_by_name(tmp_path):
    source = shutil.copytree(ROOT / "docs" / "example-plugin", tmp_path / "source")
    options = ["--no-index", "--no-build-isolation", "--target", tmp_path / "site"]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], check=True)
    code = """if True:
        import gspdom, networkx as nx
        best = gspdom.solve(nx.star_graph(9), "total-roman")
        print("total-roman" in gspdom.problems(), best.value)
    """
    assert processes.run(code, tmp_path, PYTHONPATH=tmp_path / "site") == "True 3"
