"""provenance.json: the config, software, commit, checksums and cost of a run."""

import importlib.metadata
import json
import platform
import subprocess
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .job import USAGE_MARK, write_json
from .receipts import Guards
from .stamps import PACKAGE, Stamps


def _commit() -> dict[str, Any] | None:
    """None where the source is no git checkout."""

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", *arguments], cwd=PACKAGE, capture_output=True, text=True, check=True
        ).stdout

    try:
        git("ls-files", "--error-unmatch", "__init__.py")
        return {
            "id": git("rev-parse", "HEAD").strip(),
            "modified": bool(git("status", "--porcelain", "-uno")),
        }
    except (OSError, subprocess.CalledProcessError):
        return None


def _cost_by_rule(logs: Path, stamps: Stamps) -> dict[str, dict[str, float]]:
    """Totals over the jobs whose results are current, from the last line of each log."""
    rules: dict[str, dict[str, float]] = {}
    for log in sorted(logs.rglob("*.log")):
        _, mark, line = log.read_text(encoding="utf-8", errors="replace").rpartition(USAGE_MARK)
        if mark and (usage := json.loads(line.partition("\n")[0]))["stamp"] in stamps.current:
            name = log.relative_to(logs).parts[0].removesuffix(".log")
            rule = rules.setdefault(name, {"jobs": 0, "seconds": 0, "longest_seconds": 0, "peak_mb": 0})
            rule["jobs"] += 1
            rule["seconds"] = round(rule["seconds"] + usage["seconds"], 2)
            rule["longest_seconds"] = max(rule["longest_seconds"], usage["seconds"])
            rule["peak_mb"] = max(rule["peak_mb"], usage["peak_mb"])
    return rules


def record_run(config: dict[str, Any], results: Path, guards: Guards, stamps: Stamps) -> None:
    """Write the record, with a checksum of each result that this config and source have made."""
    content = {
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "commit": _commit(),
        "config": config,
        "released_comparison": "configured" if config["released_tables"] else "not run",
        "python": platform.python_version(),
        "platform": platform.platform(),
        "packages": dict(sorted((p.name, p.version) for p in importlib.metadata.distributions() if p.name)),
        "sha256": guards.own_results(stamps.current),
        "rules": _cost_by_rule(results / "logs", stamps),
    }
    partial = results / ".partial-provenance.json"
    write_json(partial, content)
    partial.replace(results / "provenance.json")
