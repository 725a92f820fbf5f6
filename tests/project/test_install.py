"""The package as users get it, used from a folder outside the checkout."""

import os
import shutil
import sys
import sysconfig

import pytest
from support import ROOT, assert_close, program, run

import bsffast

USE = """
import sys
sys.modules["snakemake"] = sys.modules["yaml"] = sys.modules["jsonschema"] = None  # not needed
import bsffast
from BSFfast import fastXS
from bsffast.cli import main
assert main(["export", "c", "out"]) == main(["export", "mathematica", "out"]) == 0
assert main(["xs", "QCD-SU", "--x", "10:100", "--m", "1e3", "--plot", "out/a.png"]) == 0
print(bsffast.__file__)
print(fastXS("QCD-SU", 200, 1e3), bsffast.computeXS("QCD-SU", 200, 1e3, n_max=10))
"""


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    shutil.copytree(ROOT / "src", copy / "src", ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def installed(requirement, target):
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        target,
        requirement,
    )
    return target


def used(target, folder, **variables):
    # -S keeps the development install out; only its dependencies are put back on the path.
    path = os.pathsep.join([str(target), sysconfig.get_path("purelib")])
    done = run(sys.executable, "-S", "-c", USE, cwd=folder, env=os.environ | {"PYTHONPATH": path} | variables)
    *_, location, numbers = (line for line in done.stdout.splitlines() if not line.startswith("[cache]"))
    assert location.startswith(str(target)) and len(list((folder / "out").glob("[!.]*"))) == 5
    expected = bsffast.fastXS("QCD-SU", 200, 1e3), bsffast.computeXS("QCD-SU", 200, 1e3, n_max=10)
    assert_close(list(map(float, numbers.split())), expected, 1e-12)
    return done


def test_a_wheel_works_read_only_and_compiles_once(source, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
    target = installed(next(tmp_path.glob("*.whl")), tmp_path / "site")
    assert (target / "bin/bsffast").exists()
    # A file in the place of the cache folder stops root from writing there, too.
    shutil.rmtree(target / "bsffast/kernels/__pycache__", ignore_errors=True)
    (target / "bsffast/kernels/__pycache__").touch()
    home = {
        "HOME": str(tmp_path / "home"),
        "XDG_CACHE_HOME": str(tmp_path / "home/cache"),
        "NUMBA_CACHE_DIR": "",
    }
    first, second = (used(target, tmp_path, **home, NUMBA_DEBUG_CACHE="1").stdout for _ in range(2))
    assert "data saved" in first and "data saved" not in second and "data loaded" in second


def test_an_install_from_git_works_with_no_writable_cache_at_all(source, tmp_path):
    git = [
        program("git"),
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-c",
        "commit.gpgsign=false",
    ]
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *step, cwd=source)
    target = installed(f"git+{source.as_uri()}", tmp_path / "site")
    shutil.rmtree(target / "bsffast/kernels/__pycache__", ignore_errors=True)
    blocked = target / "bsffast/kernels/__pycache__"
    blocked.touch()
    done = used(target, tmp_path, HOME=str(blocked), XDG_CACHE_HOME=str(blocked), NUMBA_CACHE_DIR="")
    assert "set NUMBA_CACHE_DIR" in done.stderr
