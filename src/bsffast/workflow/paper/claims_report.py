"""The claims report: one page, and its machine-readable twin. No verdict fails the workflow."""

import dataclasses
import json
from collections import Counter
from typing import Any

import pandas as pd

from ..pipeline.analysis import markdown_table
from ..pipeline.job import Job, write_json, write_text
from .claim import Claim
from .claims_decays import decay_claims
from .claims_superwimp import superwimp_claims
from .claims_tables import convergence_claims, cross_section_claims, rescaling_claims
from .claims_unitarity import dark_claims, standard_model_claims


def _claims(job: Job) -> list[Claim]:
    data: dict[str, Any] = {
        path.stem: json.loads(path.read_text(encoding="utf-8"))
        if path.suffix == ".json"
        else pd.read_csv(path)
        for path in job.inputs
    }
    return [
        *cross_section_claims(data["cross_sections"], data["spot_checks"]),
        *decay_claims(data["spot_checks"]),
        *rescaling_claims(data["rescaling_exact"], data["rescaling_running"]),
        *convergence_claims(data["convergence"], data["spot_checks"], job.settings),
        *standard_model_claims(data["unitarity_sm"], data["cross_sections"], data["spot_checks"]),
        *dark_claims(data["unitarity_dark"], data["unitarity_fit"]),
        *superwimp_claims(data["superwimp_of_the_paper"], data["superwimp_crossings"]),
    ]


def run(job: Job) -> None:
    """Judge every claim on this run's data."""
    claims = _claims(job)
    rows = [
        [
            claim.section,
            claim.statement,
            claim.paper,
            claim.ours,
            "; ".join(f"{'✓' if passed else '✗'} {test}" for test, passed in claim.tests.items()),
            f"**{claim.verdict}**",
        ]
        for claim in claims
    ]
    tally = ", ".join(
        f"{count} {verdict}" for verdict, count in Counter(c.verdict for c in claims).most_common()
    )
    write_text(
        job.outputs[0],
        f"""# The paper's claims

Written by the workflow, for arXiv:2512.23812, with n ≤ {job.settings["n_max"]} and the \
`{job.settings["conventions"]}` conventions.
Of {len(claims)} claims: {tally}.

A claim is reproduced if it passes all its tests, and in part if it passes some. Where the paper uses words
for a size, the tests give our reading of them. The misprints are in docs/differences.md.

{markdown_table(["Section", "Claim", "Paper", "Ours", "Tests", "Verdict"], rows)}""",
    )
    twins = [
        dataclasses.asdict(claim)
        | {"tests": {k: bool(v) for k, v in claim.tests.items()}, "verdict": claim.verdict}
        for claim in claims
    ]
    write_json(job.outputs[1], {"settings": job.settings, "claims": twins})
