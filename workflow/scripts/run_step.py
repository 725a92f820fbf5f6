"""Runs one job on this checkout's source, whichever bsffast is installed."""

import gc
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # Most jobs take about a second, of which collecting garbage during imports, and taking the
    # interpreter apart at the end, would be a third.
    gc.set_threshold(200_000)
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "src"))
    from bsffast.workflow.pipeline.job import main

    main()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
