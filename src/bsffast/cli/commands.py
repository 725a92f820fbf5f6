"""What each command does. Heavy modules are imported by the commands that need them."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..export import c, mathematica
from ..export.template import write_files
from ..lookup.tables import SHIPPED_FOLDER, TableFolder, Tables
from ..models import CATALOGUE, Model
from .output import print_columns

_MOST_ROWS = 10**7
_MODEL_FLAGS = ("colours", "spin", "charge", "transitions", "triplet_decay_ratio")
_RUNNING_FLAGS = ("flavours", "scale", "ir_scale", "scheme", "loops")


def _folder(arguments: Namespace) -> TableFolder:
    return TableFolder(SHIPPED_FOLDER if arguments.tables is None else arguments.tables)


def _check_plot(path: str | None) -> None:
    """Refuse a file that cannot be written before the work is done."""
    if path is not None and Path(path).suffix.lower() not in (".pdf", ".png", ".svg"):
        raise ValueError(f"--plot must end in .pdf, .png or .svg, got {path!r}")
    if path is not None and not Path(path).parent.is_dir():
        raise ValueError(f"--plot: the folder {Path(path).parent} does not exist")


def _grid(arguments: Namespace) -> tuple[Array, ...]:
    _check_plot(arguments.plot)
    if arguments.m.size * arguments.x.size > _MOST_ROWS:
        raise ValueError(f"--m and --x together ask for more than {_MOST_ROWS} points")
    return tuple(np.meshgrid(arguments.m, arguments.x, indexing="ij"))


def _show(arguments: Namespace, title: str, **columns: Array) -> None:
    if arguments.format == "text" and len(columns) == 3 and columns["x"].size == 1:
        print(f"{columns['sigma_v'].item():.7e}")
    else:
        print_columns({name: values.ravel().tolist() for name, values in columns.items()}, arguments.format)
    if arguments.plot:
        from ..figures.quicklook import save_cross_sections

        save_cross_sections(arguments.plot, title, arguments.m, arguments.x, columns["sigma_v"])


def models(arguments: Namespace) -> None:
    """List the models and their aliases."""
    folder = _folder(arguments)
    names = Tables(folder).models
    entries = [folder.entries[name] for name in names]
    columns: dict[str, Any] = {"model": names}
    for field in ("colours", "spin", "charge"):
        columns[field] = [
            getattr(CATALOGUE[name].model, field) if name in CATALOGUE else "" for name in names
        ]
    columns["default_alpha"] = [e.default_scheme if e.kind == "running" else e.default_alpha for e in entries]
    columns["aliases"] = [list(CATALOGUE[name].aliases) if name in CATALOGUE else [] for name in names]
    print_columns(columns, arguments.format)


def xs(arguments: Namespace) -> None:
    """Look the cross section up in the tables."""
    m, x = _grid(arguments)
    sigma_v = Tables(_folder(arguments)).fastXS(arguments.model, x, m, arguments.alpha)
    _show(arguments, arguments.model, m=m, x=x, sigma_v=sigma_v)


def _given(arguments: Namespace, flags: tuple[str, ...]) -> dict[str, Any]:
    return {flag: getattr(arguments, flag) for flag in flags if getattr(arguments, flag) is not None}


def compute(arguments: Namespace) -> None:
    """Compute the cross section of any model from first principles."""
    m, x = _grid(arguments)
    own, running, alpha = _given(arguments, _MODEL_FLAGS), _given(arguments, _RUNNING_FLAGS), arguments.alpha
    if (own or running) if arguments.model else "colours" not in own:
        raise ValueError(
            "give either a model's name, or --colours and the other flags of a model of your own"
        )
    model = arguments.model or Model(**own)
    if running:
        if not (isinstance(alpha, float) and {"flavours", "scale", "ir_scale"} <= set(running)):
            raise ValueError(
                "a running coupling needs --flavours, --scale, --ir-scale and a number for --alpha"
            )
        from ..theory.running import dark_running

        alpha = dark_running(colours=own["colours"], alpha=alpha, **running)
    from ..compute.cross_section import computeXS

    options = {flag: getattr(arguments, flag) for flag in ("n_max", "conventions", "limit")}
    result = computeXS(
        model, x, m, alpha, **options, return_error=arguments.error, progress=not arguments.quiet
    )
    columns = (
        {"sigma_v": result[0], "truncation_error": result[1]} if arguments.error else {"sigma_v": result}
    )
    title = arguments.model or ("U(1)" if own["colours"] == 1 else f"SU({own['colours']})")
    _show(arguments, title, m=m, x=x, **columns)


def superwimp(arguments: Namespace) -> None:
    """Solve for the superWIMP dark matter mass that gives the observed density."""
    _check_plot(arguments.plot)
    from ..superwimp import evolve

    history = evolve(
        None if arguments.model.lower() == "none" else arguments.model, arguments.m, arguments.width
    )
    summary = {
        "dark_matter_mass": history.dark_matter_mass,
        "mass_if_all_decay": history.mass_bracket[0],
        "lyman_alpha_mass": history.lyman_alpha_mass,
        "lyman_alpha_allowed": history.lyman_alpha_allowed,
    }
    if arguments.evolution:
        names = ("x", "mediator_yield", "equilibrium_yield", "dark_matter_yield")
        print_columns({name: getattr(history, name).tolist() for name in names}, arguments.format)
    else:
        print_columns({name: [value] for name, value in summary.items()}, arguments.format)
    if arguments.plot:
        from ..figures.quicklook import save_evolution

        save_evolution(arguments.plot, history)


def export(arguments: Namespace) -> None:
    """Write the look-up and its tables for C or Mathematica."""
    files = (c if arguments.language == "c" else mathematica).render(_folder(arguments))
    write_files(Path(arguments.directory), files)
    for name in files:
        print(Path(arguments.directory, name))
