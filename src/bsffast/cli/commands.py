"""The commands on cross sections. Heavy modules are imported by those that need them.

A plot is written before the rows are printed, since a reader such as `head` may end the command.
"""

from argparse import Namespace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array, Integers
from ..lookup.table_sets import Overlay, TableSet, shipped_folder
from ..lookup.tables import SHIPPED_FOLDER, TableFolder, Tables, shipped_with
from ..models import LISTINGS, UNTABULATED
from ..request import theory_of
from ..textfiles import write_files
from ..theory.inclusions import STATIC_POTENTIAL, checked_include
from ..theory.theory import Summation
from ..validity.categories import Caveat
from .model_flags import model_and_alpha, summation_options, title_of
from .output import check_plot, print_columns

_MOST_ROWS = 10**7


def _folder(arguments: Namespace) -> TableFolder:
    return TableFolder(SHIPPED_FOLDER if arguments.tables is None else arguments.tables)


def _masses_with(flag: str, arguments: Namespace) -> tuple[Array, ...]:
    """Each value of --m with each value of the other flag."""
    values = getattr(arguments, flag)
    if arguments.m.size * values.size > _MOST_ROWS:
        raise ValueError(f"--m and --{flag} together ask for more than {_MOST_ROWS} points")
    return tuple(np.meshgrid(arguments.m, values, indexing="ij"))


def _grid(arguments: Namespace) -> tuple[Array, ...]:
    check_plot(arguments.plot)
    return _masses_with("x", arguments)


def _show(
    arguments: Namespace,
    title: str,
    columns: dict[str, Any],
    bits: Integers,
    band: tuple[Array, Array] | None = None,
) -> None:
    """`columns` begins with m and x in either order, and then the cross section."""
    try:
        if arguments.plot:
            from ..plots.scans import draw_cross_sections

            sigma_v = list(columns.values())[2]
            draw_cross_sections(title, arguments.m, arguments.x, sigma_v, bits, band).savefig(arguments.plot)
    finally:  # a plot that fails costs no row
        _print_rows(arguments, columns, bits)


def _print_rows(arguments: Namespace, columns: dict[str, Any], bits: Integers) -> None:
    printed = {name: np.ravel(values).tolist() for name, values in columns.items()}
    if arguments.caveats:
        printed["caveats"] = bits.ravel().tolist()
        names = {value: [str(c.name).lower() for c in Caveat(value)] for value in set(printed["caveats"])}
        printed["caveat_names"] = [names[value] for value in printed["caveats"]]
    if arguments.format == "text" and len(printed) == 3 and bits.size == 1:
        print(f"{printed['sigma_v'][0]:.7e}")
    else:
        print_columns(printed, arguments.format)


def models(arguments: Namespace) -> None:
    """List the models and their aliases."""
    folder = _folder(arguments)
    entries = {name: folder.entries[name] for name in folder.models}
    particles = {name: entry.model for name, entry in entries.items()}
    alphas: dict[str, Any] = {
        n: e.default_scheme if e.kind == "running" else e.default_alpha for n, e in entries.items()
    }
    for name, listing in UNTABULATED.items() if arguments.all else ():
        particles.setdefault(name, listing.model)
        alphas.setdefault(name, listing.model.coupling)
    columns: dict[str, Any] = {"model": list(particles)}
    for field in ("colours", "spin", "charge", *["representation", "self_conjugate"] * arguments.all):
        columns[field] = [getattr(particle, field, "") for particle in particles.values()]
    columns["default_alpha"] = list(alphas.values())
    columns["aliases"] = [
        [] if name in folder.manifest.custom_models else list(LISTINGS[name].aliases) for name in particles
    ]
    print_columns(columns, arguments.format)


def xs(arguments: Namespace) -> None:
    """Look the cross section up in the tables."""
    m, x = _grid(arguments)
    tables = (
        Tables(_folder(arguments)) if arguments.tables else shipped_with(arguments.model, arguments.include)
    )
    point = (arguments.model, x, m, arguments.alpha)
    _show(
        arguments,
        arguments.model,
        {"m": m, "x": x, "sigma_v": tables.fastXS(*point, include=arguments.include)},
        tables.caveats(*point),
    )


def compute(arguments: Namespace) -> None:
    """Compute the cross section of any model from first principles."""
    (m, x), (model, alpha) = _grid(arguments), model_and_alpha(arguments, arguments.alpha)
    from ..compute.annihilation import annihilationXS
    from ..compute.cross_section import compute, with_limit
    from ..compute.curves import Curves

    summation = Summation.checked(arguments.n_max, arguments.tolerance, arguments.time_limit)
    theory = with_limit(
        theory_of(model, alpha, summation, arguments.conventions, include=arguments.include), arguments.limit
    )
    value, error, bits = compute(Curves(theory, x, m, alpha), arguments.error, not arguments.quiet)
    columns, band = {"m": m, "x": x, "sigma_v": value}, None
    if arguments.error:
        columns["truncation_error"] = error
        band = (value - error if arguments.tolerance else value), value + error
    if arguments.annihilation:
        columns["annihilation"] = annihilationXS(model, x, m, alpha, include=arguments.include)
    _show(arguments, title_of(model), columns, bits, band)


def vacuum(arguments: Namespace) -> None:
    """Compute annihilation and capture today, with no plasma."""
    model, alpha = model_and_alpha(arguments, arguments.alpha)
    if arguments.tolerance is not None:
        raise ValueError("vacuum takes no --tolerance; without --n-max it sums what it can")
    m, v = (each.ravel() for each in _masses_with("v", arguments))
    from ..compute.vacuum import vacuumXS

    options = {name: getattr(arguments, name) for name in ("include", "n_max", "maxwell", "parts", "unit")}
    found = vacuumXS(model, v, m, alpha, **options)
    columns = dict(found.items()) if arguments.parts else {"m": m, "v": v, "sigma_v": found}
    print_columns({name: column.tolist() for name, column in columns.items()}, arguments.format)


def uncertainty(arguments: Namespace) -> None:
    """Give the theory error of a running coupling, source by source."""
    (m, x), (model, alpha) = _grid(arguments), model_and_alpha(arguments, arguments.alpha)
    from ..compute.uncertainty import uncertainty

    frame = uncertainty(model, x, m, alpha, **summation_options(arguments))
    columns = {name: frame[name].to_numpy() for name in frame}
    _show(
        arguments,
        title_of(model),
        columns,
        np.array(frame.attrs["caveats"]),
        (columns["low"], columns["high"]),
    )


def tabulate(arguments: Namespace) -> None:
    """Compute a table of any model, for `xs --tables` and the exports."""
    model, alpha = model_and_alpha(arguments, arguments.alpha)
    if (folder := Path(arguments.output).expanduser()).is_file():
        raise ValueError(f"--output must be a folder, but {folder} is a file")
    folder.mkdir(parents=True, exist_ok=True)  # before the work, so that it is not lost
    from ..compute.tabulate import tabulate

    flags = ("name", "m", "x", "conventions", "interpolation_tolerance", "workers")
    tables = tabulate(
        model, alpha, **{flag: getattr(arguments, flag) for flag in flags}, **summation_options(arguments)
    )
    tables.save(folder)
    print(f"{tables.models[0]} is in {folder}; it interpolates to {tables.interpolation_error:.2g}")


def export(arguments: Namespace) -> None:
    """Write the look-up and its tables for C, Fortran, Mathematica or micrOMEGAs, or add them to MadDM."""
    include, directory = checked_include(arguments.include), Path(arguments.directory)
    folder: TableSet = shipped_folder(improved=STATIC_POTENTIAL in (include or ()))
    if arguments.tables:
        own = _folder(arguments)
        folder = Overlay(own, folder) if arguments.language in ("micromegas", "maddm") else own
    for name in folder.models if include is not None else ():
        folder.named_theory(name, include)
    module = import_module(f"..export.{arguments.language}", __package__)
    if arguments.language == "maddm":
        return print(*module.add_to(directory, folder, arguments.bind or []), sep="\n")
    if arguments.bind:
        raise ValueError("--bind belongs to maddm")
    write_files(directory, files := module.render(folder))
    print(*(directory / name for name in files), sep="\n")
