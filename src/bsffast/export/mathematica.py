"""BSFfast.m, and BSFfast.dat with one line for each mass of each table."""

from ..lookup.table_sets import TableSet
from ..validity.categories import CAVEATS, Caveat
from ..validity.rules import RULES
from .template import entry_numbers, exact, exact_list, filled, node_list


def render(folder: TableSet) -> dict[str, str]:
    """The text of both files."""
    lines: list[str] = []
    tables = []
    for stem in folder.stems:
        nodes = folder.nodes(stem)
        tables.append(f'firstLine["{stem}"] = {len(lines) + 1};')
        if nodes.is_suspect:
            tables.append(f'suspectQ["{stem}"] = True;')
        axes = (nodes.log_m, nodes.log_x, *nodes.limits, nodes.strong_coupling)
        lines.append("{" + ",".join(f"{{{exact_list(axis)}}}" for axis in axes) + "}")
        lines += [f"{{{node_list(row)}}}" for row in nodes.data]

    models = []
    for name, entry in folder.entries.items():
        stems = ", ".join(f'"{stem}"' for stem in entry.tables)
        numbers = entry_numbers(entry)
        models.append(
            f'entry["{name}"] = {{"{entry.kind}", {{{stems}}}, {numbers}, "{entry.default_scheme}"}};'
        )

    def message(caveat: Caveat) -> str:
        return f"BSFfastSigmavEffBSF::{str(caveat.name).lower().replace('_', '')}"

    messages = (
        f'{message(c)} = "`1` at m = `2` GeV, x = `3`: {text}`4`.";' for c, (_, text) in CAVEATS.items()
    )
    rules = []
    for name, rule in RULES._asdict().items():
        before, _, after = rule.exported.partition("{}")
        rules.append(
            f'rule["{name}"] = {{Hold[{message(rule.caveat)}], {exact(rule.step)}, "{before}", "{after}"}};'
        )
    package = filled(
        "BSFfast.m",
        folder,
        messages="\n".join(messages),
        names="\n".join(f'canonical["{alias.lower()}"] = "{name}";' for alias, name in folder.names.items()),
        rules="\n".join(rules),
        function_names=", ".join(f'"{name}"' for name in folder.models),
        models="\n".join(models),
        tables="\n".join(tables),
        line_count=str(len(lines)),
    )
    return {"BSFfast.m": package, "BSFfast.dat": "\n".join(lines) + "\n"}
