"""The workflow's figure step."""

import importlib
import json

import pandas as pd

from ...plots.style import GREY, paper_style
from ..pipeline.job import Job


def run(job: Job, name: str) -> None:
    """Pass the job's data to the `draw` of the module `name`, and save the figure as PDF and PNG."""
    data = [
        json.loads(p.read_text(encoding="utf-8")) if p.suffix == ".json" else pd.read_csv(p)
        for p in job.inputs
    ]
    with paper_style():
        figure = importlib.import_module(f"{__package__}.{name}").draw(*data)
        if job.settings["conventions"] != "paper" and not name.startswith("released"):
            figure.suptitle(
                f"{job.settings['conventions']} conventions", x=0.99, ha="right", size=9, color=GREY
            )
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # both files then share that one layout
        # No dates or versions, so that a rerun writes the same bytes.
        figure.savefig(job.outputs[0], metadata={"CreationDate": None, "Creator": None, "Producer": None})
        figure.savefig(job.outputs[1], metadata={"Software": None})
