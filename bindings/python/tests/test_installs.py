"""Installing outside the checkout, as a user would."""

import os
import subprocess
import sys

import pytest
from conftest import PROJECT

pytestmark = pytest.mark.installs
PACKAGE = PROJECT / "bindings/python"
# Read before any test hides the proxies. The builds share their compiled dependencies, and
# are not optimised, since only the packaging is in question. `.ci/dist-check` installs the real wheel.
ENVIRONMENT = os.environ | {
    "CARGO_TARGET_DIR": str(PROJECT / "target/python-installs"),
    "MATURIN_PEP517_ARGS": "--profile dev",
}


def run(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT).stdout


def source_distribution(folder):
    subprocess.run([sys.executable, "-m", "maturin", "sdist", "--out", folder], check=True, cwd=PACKAGE)
    [file] = folder.iterdir()
    return file


def repository(folder):
    """One of its own, since a shallow checkout cannot be cloned."""
    git = ["git", "-C", folder, "-c", "user.name=check", "-c", "user.email=check@invalid"]
    run("git", "init", "--quiet", folder)
    run(*git, f"--work-tree={PROJECT}", "add", "--all")
    run(*git, "commit", "--quiet", "--message=check")
    return f"git+{folder.as_uri()}#subdirectory=bindings/python"


@pytest.mark.parametrize("package", [source_distribution, repository])
def test_it_installs_with_numpy_alone_and_converts(package, tmp_path):
    source = package(tmp_path / "source")
    run(sys.executable, "-m", "venv", "user-environment")
    python = tmp_path / "user-environment" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(python, "-m", "pip", "install", "--quiet", source)
    installed = {line.split()[0].split("==")[0] for line in run(python, "-m", "pip", "freeze").splitlines()}
    assert installed == {"numpy", "pystateplane"}
    script = "import pystateplane as p; print(p.Transformer('nad83', 2272).transform([40.2645], [-76.8837]))"
    assert run(python, "-c", script).startswith("([2210253.781")
