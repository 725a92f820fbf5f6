"""Which model a user's table holds, as far as its manifest tells."""

from dataclasses import replace

from ..lookup.tables import Tables
from ..models import Model
from ..theory.running import coupling_as_described


def _is_same_particle(first: Model, second: Model | None) -> bool:
    return (
        second is not None
        and first.multiplet == second.multiplet
        and (replace(first, representation=second.representation).particle == second.particle)
    )


def table_for(tables: Tables, model: Model) -> str:
    """The name of the one table that holds this particle."""
    found = [name for name in tables.models if _is_same_particle(model, tables._set.entries[name].model)]
    if len(found) != 1:
        raise ValueError(
            f"the tables hold {len(found)} models with this particle; name one of {', '.join(tables.models)}"
        )
    return found[0]


def model_of_table(tables: Tables, name: str) -> Model:
    """A custom model with its coupling, which the annihilation needs."""
    entry, settings = tables._set.entries[name], tables._set.manifest.settings
    if entry.model is None:
        raise ValueError(f"the manifest does not describe the particle of {name}")
    if entry.kind != "running":
        return replace(entry.model, coupling=entry.default_alpha)
    coupling = coupling_as_described(settings, name, entry.model.colours, entry.default_scheme)
    return replace(entry.model, coupling=coupling or _missing_function)


def _missing_function(_: float) -> float:
    raise ValueError("this table's coupling was a function, which a manifest cannot hold; pass it as alpha")
