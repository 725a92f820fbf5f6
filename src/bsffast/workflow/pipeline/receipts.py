"""Receipts: how the workflow tells its own results from files that git, or anyone, has put in their place.

Snakemake trusts any output that is younger than its inputs. So each job whose outputs leave the scratch
folder has a guard among its inputs, and on success writes a receipt with its stamp and the checksums of its
files. Before every run, a guard whose receipt does not hold is made new, which makes Snakemake run that job.
"""

import contextlib
import hashlib
import json
import os
import tempfile
import uuid
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path
from typing import Any

GUARD_SUFFIX = ".guard"
_CLOCK_STEP = 2 * 10**9  # ns, of the coarsest file systems


def checksum(path: str | Path) -> str | None:
    """SHA-256 of a file, or None if it is missing."""
    with contextlib.suppress(OSError):
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()
    return None


def receipt_of(guard: Path) -> Path:
    """Where the receipt of a guarded job lies."""
    return guard.with_suffix(".receipt")


def write_receipt(guard: Path, stamp: Path, inputs: dict[str, str | None], outputs: Iterable[Path]) -> None:
    """Record a job that has succeeded; `inputs` are the checksums from before it began."""
    receipt = {
        "stamp": stamp.name,
        "guard": [guard.read_text(encoding="utf-8"), guard.stat().st_mtime_ns],
        "inputs": inputs,
        "outputs": {str(path): checksum(path) for path in outputs},
    }
    receipt_of(guard).write_text(json.dumps(receipt), encoding="utf-8")


class Guards:
    """The guards of one run."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._guards: set[Path] = set()

    def named(self, pattern: str, **wildcard: Iterable[str]) -> str:
        """The guard of a rule, as a pattern with at most one wildcard, all of whose values are given."""
        names = [pattern.format(**{key: value}) for key, values in wildcard.items() for value in values]
        self._guards |= {
            self._folder / f"{name}{GUARD_SUFFIX}" for name in (names if wildcard else [pattern])
        }
        return str(self._folder / f"{pattern}{GUARD_SUFFIX}")

    def _valid_receipts(self, stamps: Collection[str]) -> dict[Path, dict[str, Any]]:
        """The receipts whose stamp is current and whose files, back to their sources, are unchanged."""
        receipts, current = {}, cache(checksum)
        for guard in self._guards:
            with contextlib.suppress(OSError, ValueError):
                receipts[guard] = json.loads(receipt_of(guard).read_text(encoding="utf-8"))
        makers = {path: guard for guard, receipt in receipts.items() for path in receipt["outputs"]}

        @cache
        def holds(guard: Path) -> bool:
            receipt = receipts[guard]
            files = receipt["inputs"] | receipt["outputs"]
            unchanged = receipt["stamp"] in stamps and all(
                current(path) == then for path, then in files.items()
            )
            return unchanged and all(holds(makers[path]) for path in receipt["inputs"] if path in makers)

        return {guard: receipt for guard, receipt in receipts.items() if holds(guard)}

    def settle(self, stamps: Collection[str], result_folders: Iterable[Path]) -> None:
        """Renew each guard whose receipt fails. The others are put back as they were, as after a dry run."""
        valid = self._valid_receipts(stamps)
        self._folder.mkdir(parents=True, exist_ok=True)
        self._undo_future_dates(result_folders)
        for guard in self._guards:
            if guard in valid:
                text, written = valid[guard]["guard"]
                if not guard.exists() or guard.read_text(encoding="utf-8") != text:
                    guard.write_text(text, encoding="utf-8")
                    os.utime(guard, ns=(written, written))
            else:
                guard.write_text(uuid.uuid4().hex, encoding="utf-8")

    def _undo_future_dates(self, folders: Iterable[Path]) -> None:
        """A file from a clock that runs ahead would look younger than any guard, and never be made again."""
        with tempfile.TemporaryFile(dir=self._folder) as probe:
            now = os.fstat(probe.fileno()).st_mtime_ns
        for path in (path for folder in folders for path in folder.rglob("*")):
            with contextlib.suppress(OSError):
                if not path.is_symlink() and path.stat().st_mtime_ns > now:
                    os.utime(path, ns=(now - _CLOCK_STEP,) * 2)

    def own_results(self, stamps: Collection[str]) -> dict[str, str]:
        """The checksum of each result that this config and source have made."""
        receipts = self._valid_receipts(stamps).values()
        return dict(sorted(item for receipt in receipts for item in receipt["outputs"].items()))
