"""Sets up .venv (or $BSFFAST_VENV) with the pinned packages, if needed, and runs a task in it.

python3 bootstrap.py workflow [SNAKEMAKE ARGUMENTS]   tables, checks and figures
python3 bootstrap.py test [PYTEST ARGUMENTS]           the tests; with -m slow, those of whole workflows
python3 bootstrap.py docs [SPHINX ARGUMENTS]           the manual, into docs/_build/html
python3 bootstrap.py lint                              ruff, mypy, snakefmt and snakemake --lint
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("BSFFAST_VENV", ROOT / ".venv")).absolute()
PYTHON = ENVIRONMENT / "bin" / "python"
EXTRAS = {"workflow": "workflow", "test": "test,slurm", "docs": "docs", "lint": "dev"}


def install(extras: str) -> None:
    """Install this checkout with these extras, unless the same pins are already there."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(pins + os.fsencode(ROOT)).hexdigest()
    receipt, everything = (ENVIRONMENT / f"installed-{name}" for name in (extras, "dev"))
    if any(path.exists() and path.read_text() == wanted for path in (receipt, everything)):
        return
    print(f"Installing bsffast[{extras}] into {ENVIRONMENT}", flush=True)
    if not (ENVIRONMENT / "bin" / "pip").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=True)
    run("pip", "install", "--quiet", "--constraint", "constraints.txt", "--editable", f".[{extras}]")
    receipt.write_text(wanted)


def run(module: str, *arguments: str) -> None:
    """Run a module of the environment from the checkout; stop at a failure with its status."""
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    status = subprocess.call([PYTHON, "-m", module, *arguments], cwd=ROOT, env={**os.environ, "PATH": path})
    if status:
        sys.exit(status)


def main() -> None:
    """Dispatch on the first argument."""
    if sys.version_info < (3, 11):  # noqa: UP036  (this file must say so on an older Python)
        sys.exit("bsffast needs Python 3.11 or later")
    if len(sys.argv) < 2 or sys.argv[1] not in EXTRAS:
        sys.exit(__doc__)
    task, arguments = sys.argv[1], sys.argv[2:]
    install(EXTRAS[task])
    if task == "workflow":
        run("bsffast.workflow.launch", *arguments)
    elif task == "test":
        in_parallel = ("--numprocesses", "auto", "--maxprocesses", "4", "--dist", "loadgroup")
        run("pytest", *in_parallel, "-m", "not slow", *arguments)
    elif task == "docs":
        run("sphinx", "--fail-on-warning", "--quiet", *arguments, "docs", "docs/_build/html")
        print(f"The manual is at {(ROOT / 'docs/_build/html/index.html').as_uri()}")
    else:
        run("ruff", "check", ".")
        run("ruff", "format", "--check", ".")
        run("mypy")
        run("snakefmt", "--check", "Snakefile", "workflow")
        run("snakemake", "--lint")


if __name__ == "__main__":
    main()
