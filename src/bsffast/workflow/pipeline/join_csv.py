"""Joins the CSV files that the jobs of one check or scan wrote."""

from .job import Job


def run(job: Job) -> None:
    """One header, then every part's rows."""
    with job.outputs[0].open("w", encoding="utf-8", newline="\n") as joined:
        for index, path in enumerate(job.inputs):
            header, _, rows = path.read_text(encoding="utf-8").partition("\n")
            joined.write(rows if index else f"{header}\n{rows}")
