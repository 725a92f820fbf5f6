"""Joins the CSV files that one check wrote for each family and scheme."""

from .job import Job, write_text


def run(job: Job) -> None:
    """One header, then every part's rows."""
    parts = [path.read_text(encoding="utf-8").partition("\n") for path in job.inputs]
    write_text(job.outputs[0], parts[0][0] + "\n" + "".join(rows for _, _, rows in parts))
