"""One job of the workflow: its files, and the guarantee that no half-written output is ever seen."""

import argparse
import importlib
import json
import os
import resource
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...basics.textfiles import json_text
from .receipts import GUARD_SUFFIX, checksum, receipt_of, write_receipt

USAGE_MARK = "job usage: "


@dataclass(frozen=True)
class Job:
    """A step reads `inputs` and writes `outputs`, which get their real names only once it has finished."""

    settings: dict[str, Any]
    inputs: list[Path]
    outputs: list[Path]

    def input(self, name: str) -> Path:
        """The input with this file name."""
        (path,) = (path for path in self.inputs if path.name == name)
        return path


def write_json(path: Path, content: Any) -> None:
    """Write JSON that is the same on every run and platform."""
    write_text(path, json_text(content))


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with Unix line ends."""
    path.write_text(text, encoding="utf-8", newline="\n")


def write_frame(path: Path, frame: Any, digits: int = 5) -> None:
    """Write a DataFrame as CSV. Five digits are far above those in which processors differ."""
    frame.to_csv(path, index=False, float_format=f"%.{digits}g", lineterminator="\n")


def main() -> None:
    """Run `module:function` with the job and its wildcards; the first input holds the settings."""
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("step")
    parser.add_argument("wildcards", nargs="*")
    parser.add_argument("--inputs", type=Path, nargs="+", required=True)
    parser.add_argument("--outputs", type=Path, nargs="*", default=[])
    arguments, started = parser.parse_args(), time.perf_counter()

    guards = [path for path in arguments.inputs if path.suffix == GUARD_SUFFIX]
    stamp, *inputs = (path for path in arguments.inputs if path not in guards)
    for guard in guards:
        receipt_of(guard).unlink(missing_ok=True)
    checksums = {str(path): checksum(path) for path in inputs if guards}
    partial = [path.with_name(f".partial-{path.name}") for path in arguments.outputs]
    job = Job(json.loads(stamp.read_text(encoding="utf-8"))["settings"], inputs, partial)
    module, function = arguments.step.split(":")
    try:
        getattr(importlib.import_module(f"bsffast.workflow.{module}"), function)(job, *arguments.wildcards)
        for written, final in zip(partial, arguments.outputs, strict=True):
            os.replace(written, final)
    finally:
        for path in partial:
            path.unlink(missing_ok=True)

    for guard in guards:
        write_receipt(guard, stamp, checksums, arguments.outputs)

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    usage = {
        "stamp": stamp.name,
        "seconds": round(time.perf_counter() - started, 2),
        "peak_mb": round(peak / 1e6),
    }
    print(USAGE_MARK + json.dumps(usage))
