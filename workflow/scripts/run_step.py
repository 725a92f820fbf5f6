"""Runs one job on this checkout's source, whichever bsffast is installed."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "src"))
    from bsffast.pipeline.job import main

    main()
