"""Runs FORM on t_channel.frm, and writes src/bsffast/sectors/t_channel/amplitudes.py.

Usage: python algebra/generate.py [--check].  With --check it writes nothing, and fails if that file is stale.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "src/bsffast/sectors/t_channel/amplitudes.py"
HEADER = '''"""Squared amplitudes. Do not edit: algebra/generate.py writes this from algebra/t_channel.frm.

That file defines each function and its symbols.
"""

from collections.abc import Mapping
from typing import Any
'''


def derived() -> str:
    """What FORM prints, without its line breaks."""
    if not (form := shutil.which("form")):
        sys.exit("FORM is needed; Debian's package is called form")
    with tempfile.TemporaryDirectory() as scratch:
        done = subprocess.run(
            [form, "-q", "-t", scratch, "t_channel.frm"], cwd=HERE, capture_output=True, text=True
        )
    if done.returncode:
        sys.exit(done.stdout[-2000:])
    return re.sub(r"[\s\\]", "", done.stdout)


def as_python(name: str, polynomial: str) -> str:
    """One function, with a line for each power of the kinematic variables."""
    symbols = sorted(set(re.findall(r"[A-Za-z]\w*", polynomial)))
    lines = polynomial.replace("^", "**").replace(")+", ")\n+").replace(")-", ")\n-").splitlines()
    return "\n".join(
        [
            f"\n\ndef {name}(given: Mapping[str, Any]) -> Any:",
            *(f'    {symbol} = given["{symbol}"]' for symbol in symbols),
            "    return (",
            *(f"        {line}" for line in lines),
            "    )\n",
        ]
    )


def main() -> None:
    """Write the file, or compare it."""
    text = HEADER + "".join(as_python(*found) for found in re.findall(r"FUNCTION(\w+)=(.*?)END", derived()))
    if "--check" not in sys.argv:
        TARGET.write_text(text, encoding="utf-8")
    elif TARGET.read_text(encoding="utf-8") != text:
        sys.exit(f"{TARGET.name} is stale; run algebra/generate.py")


if __name__ == "__main__":
    main()
