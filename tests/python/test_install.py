"""The package as users get it, and the manual's Python as it is printed."""

import doctest
import filecmp
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

PACKAGE = ROOT / "client/python"
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"]
OFFLINE = ["--no-index", "--no-build-isolation"]


def test_the_generated_files_are_current(tmp_path):
    subprocess.run(["bash", PACKAGE / "generate.sh", tmp_path], check=True)
    made = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.py*")]
    assert len(made) == 5
    for name in made:
        assert filecmp.cmp(tmp_path / name, PACKAGE / name, False), "run client/python/generate.sh"


def test_the_version_is_the_projects():
    version = re.search(r'^version = "(.*)"', (PACKAGE / "pyproject.toml").read_text(), re.M)[1]
    assert subprocess.check_output(["listdec-server", "--version"], text=True).split()[1] == version


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_in_a_clean_environment(tmp_path, source):
    copy, environment = tmp_path / "copy", tmp_path / "venv"
    shutil.copytree(PACKAGE, copy / "client/python", ignore=shutil.ignore_patterns("__pycache__"))
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "--no-deps", "-w", tmp_path, "./client/python"],
                       cwd=copy, check=True)
        (wanted,) = tmp_path.glob("*.whl")
    else:
        git = "git init -q && git add . && git -c user.name=t -c user.email=t@a.test commit -qm t"
        subprocess.run(git, shell=True, cwd=copy, check=True)
        wanted = f"git+file://{copy}#subdirectory=client/python"
    # grpcio, protobuf and pip come from the system.
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "--system-site-packages",
                    environment], check=True)
    python = environment / "bin/python"
    subprocess.run([python, *PIP[1:], "install", *OFFLINE, wanted], check=True)
    shutil.rmtree(copy)
    (installed,) = environment.glob("lib/*/site-packages/listdec")
    assert (installed / "py.typed").exists() and (installed / "v1/listdec_pb2.pyi").exists()
    # It needs neither of these.
    script = "import sys, runpy; sys.modules.update(numpy=None, PIL=None); "
    script += "runpy.run_path(sys.argv.pop())"
    printed = subprocess.check_output(
        [python, "-c", script, ROOT / "examples/python/recover_text.py"], cwd=tmp_path, text=True,
        env={"PATH": os.environ["PATH"]})
    assert printed == "Hi there! (10 errors)\n"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page):
    text = "\n".join(re.findall(r"^```pycon\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S))
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.failed == 0 and result.attempted > 0
