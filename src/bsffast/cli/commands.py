"""The commands on cross sections. Heavy modules are imported by those that need them.

A plot is written before the rows are printed, since a reader such as `head` may end the command.
"""

import functools
from argparse import Namespace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from ..basics.arrays import Array, Integers
from ..basics.textfiles import write_export
from ..lookup.manifest import SHIPPED_FOLDER, stem_of
from ..lookup.superseded import warn_of_export
from ..lookup.table_sets import Overlay, TableFolder, TableSet, check_replaceable, shipped_folder
from ..lookup.tables import Tables, shipped_with
from ..theory.inclusions import best_unless_given, checked_include
from ..theory.models import LISTINGS, UNTABULATED
from ..theory.request import theory_of
from ..theory.static_potential import STATIC_POTENTIAL
from ..theory.theory import Summation
from ..validity.categories import Caveat
from .model_flags import model_and_alpha, summation_options, title_of
from .output import check_plot, print_columns, save_plot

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
    check_plot(arguments)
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
            save_plot(
                draw_cross_sections(title, arguments.m, arguments.x, sigma_v, bits, band), arguments.plot
            )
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
    further = ("representation", "self_conjugate") if arguments.all else ()
    for field in ("colours", "spin", "charge", *further):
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
        columns["annihilation"] = annihilationXS(model, x, m, alpha, include=arguments.include or "none")
    _show(arguments, title_of(model), columns, bits, band)


def vacuum(arguments: Namespace) -> None:
    """Compute annihilation and capture today, with no plasma."""
    model, alpha = model_and_alpha(arguments, arguments.alpha)
    if arguments.tolerance is not None:
        raise ValueError("vacuum takes no --tolerance; without --n-max it sums what it can")
    m, v = (each.ravel() for each in _masses_with("v", arguments))
    from ..compute.vacuum import vacuumXS

    flags = ("include", "n_max", "maxwell", "parts", "unit", "time_limit")
    options = {name: getattr(arguments, name) for name in flags}
    found = vacuumXS(model, v, m, alpha, progress=not arguments.quiet, **options)
    columns = dict(found.items()) if arguments.parts else {"m": m, "v": v, "sigma_v": found}
    print_columns({name: column.tolist() for name, column in columns.items()}, arguments.format)


def uncertainty(arguments: Namespace) -> None:
    """Give the theory error of a cross section, source by source."""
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
    from ..compute.tabulate import tabulate, theories_to_tabulate

    theories = theories_to_tabulate(
        model, alpha, arguments.name, Summation(), arguments.conventions, arguments.include
    )
    if not arguments.force:
        check_replaceable(folder, {stem_of(theory): theory for theory in theories})

    flags = ("name", "m", "x", "conventions", "interpolation_tolerance", "workers")
    tables = tabulate(
        model, alpha, **{flag: getattr(arguments, flag) for flag in flags}, **summation_options(arguments)
    )
    tables.save(folder, force=arguments.force)
    print(f"{theories[0].name} is in {folder}; it interpolates to {tables.interpolation_error:.2g}")


def _exported_tables(arguments: Namespace) -> TableSet:
    """A host predicts nature, so it gets our best tables, and the paper's of each model that has no other."""
    include, is_host = checked_include(arguments.include), arguments.language in ("micromegas", "maddm")
    is_improved = STATIC_POTENTIAL.name in (best_unless_given(include) if is_host else include or ())
    chosen: list[TableSet] = [shipped_folder(improved=is_improved)]
    if arguments.tables:
        chosen = [_folder(arguments), *chosen] if is_host else [_folder(arguments)]
    for tables in chosen if include is not None else ():
        for name in tables.models:
            tables.named_theory(name, include)
    if is_host and is_improved:
        chosen.append(shipped_folder())
    return functools.reduce(lambda below, own: Overlay(own, below), reversed(chosen))


def export(arguments: Namespace) -> None:
    """Write the look-up and its tables for C, Fortran, Mathematica or micrOMEGAs, or add them to MadDM."""
    tables, directory = _exported_tables(arguments), Path(arguments.directory)
    module = import_module(f"..export.{arguments.language}", __package__)
    if arguments.language == "maddm":
        print(*module.add_to(directory, tables, arguments.bind or [], arguments.force), sep="\n")
    elif arguments.bind:
        raise ValueError("--bind belongs to maddm")
    else:
        write_export(directory, files := module.render(tables), arguments.language, arguments.force)
        print(*(directory / name for name in files), sep="\n")
    if checked_include(arguments.include) != ():
        # MadDM takes a dark force only through --bind.
        warn_of_export(tables, arguments.language, arguments.language != "maddm" or bool(arguments.bind))
