"""BSFfast.m, and BSFfast.dat with one line for each mass of each table."""

from ..diagnostics import CAVEATS
from ..lookup.tables import TableFolder
from .template import exact, exact_list, filled, node_list


def render(folder: TableFolder) -> dict[str, str]:
    """The text of both files."""
    lines: list[str] = []
    tables = []
    for stem in folder.files:
        nodes = folder.nodes(stem)
        tables.append(f'firstLine["{stem}"] = {len(lines) + 1};')
        axes = (nodes.log_m, nodes.log_x, nodes.schemes_part, nodes.truncated)
        lines.append("{" + ",".join(f"{{{exact_list(axis)}}}" for axis in axes) + "}")
        lines += [f"{{{node_list(row)}}}" for row in nodes.data]

    models = []
    for name, entry in folder.entries.items():
        stems = ", ".join(f'"{stem}"' for stem in entry.tables)
        numbers = ", ".join(map(exact, (entry.default_alpha, entry.reference_alpha, entry.binding_factor)))
        models.append(
            f'entry["{name}"] = {{"{entry.kind}", {{{stems}}}, {numbers}, '
            f'{entry.unitarity}, "{entry.default_scheme}"}};'
        )

    messages = (
        f"BSFfastSigmavEffBSF::{str(caveat.name).lower().replace('_', '')} = "
        f'"`1` at m = `2` GeV, x = `3`: {text}.";'
        for caveat, (_, text) in CAVEATS.items()
    )
    package = filled(
        "BSFfast.m",
        folder,
        messages="\n".join(messages),
        names="\n".join(f'canonical["{alias.lower()}"] = "{name}";' for alias, name in folder.names.items()),
        models="\n".join(models),
        tables="\n".join(tables),
        line_count=str(len(lines)),
    )
    return {"BSFfast.m": package, "BSFfast.dat": "\n".join(lines) + "\n"}
