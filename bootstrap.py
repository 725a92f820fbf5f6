"""Sets up .venv (or $BSFFAST_VENV) with the pinned packages, if needed, and runs a task in it.

python3 bootstrap.py workflow [SNAKEMAKE ARGUMENTS]   tables, checks and figures
python3 bootstrap.py test [PYTEST ARGUMENTS]           the tests; with -m slow, those of whole workflows
python3 bootstrap.py docs [SPHINX ARGUMENTS]           the manual, into docs/_build/html
python3 bootstrap.py lint                              ruff, mypy, snakefmt and snakemake --lint
"""

import codecs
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


def as_utf8(config: str) -> str:
    """The config's path, or that of a copy in UTF-8: Snakemake's reader knows no other encoding."""
    path = ROOT / config
    if not path.is_file():
        return config
    data = path.read_bytes()
    marks = {
        codecs.BOM_UTF32_LE: "utf-32",
        codecs.BOM_UTF32_BE: "utf-32",
        codecs.BOM_UTF16_LE: "utf-16",
        codecs.BOM_UTF16_BE: "utf-16",
    }
    encoding = next((name for mark, name in marks.items() if data.startswith(mark)), "utf-8")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        # Which code page it is cannot be told, but in a comment that does not matter.
        text = data.decode(encoding, errors="replace")
        lines = [
            number for number, line in enumerate(text.splitlines(), 1) if "\ufffd" in line.partition("#")[0]
        ]
        if lines:
            sys.exit(f"{config}, line {lines[0]}: this is not {error.encoding}; save the file as UTF-8")
    if "\0" in text:
        sys.exit(f"{config}: this looks like UTF-16 without its mark; save the file as UTF-8")
    if text.encode() == data:
        return config
    copy = ROOT / ".snakemake" / "configs" / f"{hashlib.sha256(data).hexdigest()[:16]}-{path.name}"
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_bytes(text.encode())
    return str(copy)


def snakemake_arguments(arguments: list[str]) -> list[str]:
    """The user's arguments, with readable configs and a number of cores."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, names_configs = [], False
    for word in arguments[:end]:
        if word.startswith("-"):
            flag, equals, value = word.partition("=")
            names_configs = flag in ("--configfile", "--configfiles")
            options.append(f"{flag}={as_utf8(value)}" if names_configs and equals else word)
        else:
            options.append(as_utf8(word) if names_configs else word)
    chosen = any(word.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for word in options)
    return [*options, *([] if chosen else ["--cores", "all"]), *arguments[end:]]


def main() -> None:
    """Dispatch on the first argument."""
    if sys.version_info < (3, 11):  # noqa: UP036  (this file must say so on an older Python)
        sys.exit("bsffast needs Python 3.11 or later")
    if len(sys.argv) < 2 or sys.argv[1] not in EXTRAS:
        sys.exit(__doc__)
    task, arguments = sys.argv[1], sys.argv[2:]
    install(EXTRAS[task])
    if task == "workflow":
        run("snakemake", *snakemake_arguments(arguments))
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
