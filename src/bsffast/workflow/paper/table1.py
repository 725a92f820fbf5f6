"""The paper's Table 1, written from the model catalogue."""

from fractions import Fraction

from ...theory.constants import REFERENCE_ALPHA
from ...theory.models import CATALOGUE, Listing
from ..pipeline.analysis import markdown_table
from ..pipeline.job import Job, write_text


def _row(name: str, listing: Listing) -> list[object]:
    model = listing.model
    dark = model.frozen_alpha == REFERENCE_ALPHA
    t_channel = (
        f"`{{{','.join(listing.mediators)}}}_{{{','.join(listing.fermions)}}}`" if listing.mediators else "–"
    )
    return [
        model.colours,
        Fraction(model.charge or 0).limit_denominator(9),
        Fraction(model.spin),
        f"`{name}`",
        t_channel,
        "yes" if model.has_transitions else "no",
        "yes" if model.frozen_alpha else "no",
        "x, m, α" if dark else "x, m",
    ]


def run(job: Job) -> None:
    """Write the table as Markdown."""
    header = [
        "SU(3) rep.",
        "|Q|",
        "Spin",
        "Model",
        "t-channel models",
        "Transitions",
        "Rescaling",
        "Parameters",
    ]
    table = markdown_table(header, (_row(*item) for item in CATALOGUE.items()))
    note = "The last two rows are the parts of `QED-F`, without and with decays into top quarks."
    write_text(job.outputs[0], f"# Table 1: the models\n\nWritten by the workflow. {note}\n\n{table}")
