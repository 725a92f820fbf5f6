"""The commands on relic densities."""

import math
import warnings
from argparse import Namespace
from typing import Any

import numpy as np

from ..basics.arguments import choice, is_numeric
from ..basics.arrays import Array
from ..lookup.tables import load_tables
from .model_flags import model_and_alpha, summation_options, title_of
from .output import check_plot, print_columns, save_plot

_HISTORY = ("x", "mediator_yield", "equilibrium_yield", "dark_matter_yield")
# The kinds of warning that are no doubt.
_REMARKS = ("late_decay", "lyman_alpha", "atoms", "units", "solutions", "jump", "unseen", "beyond")
_MOST_POINTS = 10**7


def _print_history(history: Any, layout: str) -> None:
    print_columns({name: getattr(history, name).tolist() for name in _HISTORY}, layout)


def relic(arguments: Namespace) -> None:
    """Compute the relic density, or the parameter that gives a chosen one."""
    check_plot(arguments)
    alpha = arguments.alpha
    model, alpha = model_and_alpha(
        Namespace(**vars(arguments) | {"boson_mass": None}),
        alpha.item() if isinstance(alpha, np.ndarray) and alpha.size == 1 else alpha,
    )
    from .. import relic
    from ..sectors.parameters import PARAMETERS

    given = {name: getattr(arguments, name) for name in PARAMETERS} | {"alpha": alpha}
    if arguments.target is not None:
        given["target"] = arguments.target
    axes = {name: np.atleast_1d(value) for name, value in given.items() if is_numeric(value)}
    details = ["target", *(name for name, each in PARAMETERS.items() if each.is_detail)]
    for name in [name for name, axis in axes.items() if axis.size == 1 and name in details]:
        given[name] = axes.pop(name).item()
    count = math.prod(axis.size for axis in axes.values())
    _check_task(arguments, axes, count)
    grid = dict(zip(axes, (a.ravel() for a in np.meshgrid(*axes.values(), indexing="ij")), strict=True))
    options = given | grid | summation_options(arguments)
    options |= {name: getattr(arguments, name) for name in ("sommerfeld", "bound_states", "workers")}
    options["tables"] = load_tables(arguments.tables) if arguments.tables else None
    _silence(arguments.silence or [])
    history, failure = None, None
    is_plain = not (arguments.solve or arguments.uncertainty or arguments.summary)
    if arguments.evolution or (count == 1 and arguments.plot and is_plain):
        history = relic.evolve(model, **options | {name: values.item() for name, values in grid.items()})
        result = {"omega_h2": np.array([history.omega_h2]), "doubt": np.array([history.doubt])}
    else:
        result, failure = _scan(arguments, model, options)
    try:
        if arguments.plot and history:
            save_plot(history.plot(), arguments.plot)
        elif arguments.plot:
            _plot_scan(arguments, model, axes, result)
    finally:  # a plot that fails costs no row
        if history and arguments.evolution:
            _print_history(history, arguments.format)
        else:
            shown = {name: row for name, row in result.items() if name not in _detail(arguments).for_plots}
            print_columns({name: row.tolist() for name, row in (grid | shown).items()}, arguments.format)
    if failure:
        raise failure


def _detail(arguments: Namespace) -> Any:
    from ..relic.columns import detail_of

    return detail_of(arguments.summary, arguments.uncertainty)


def _silence(kinds: list[str]) -> None:
    from ..validity.kinds import KINDS

    for kind in kinds:
        warnings.filterwarnings("ignore", choice("kind", kind, [*KINDS, *_REMARKS]))


def _sought(arguments: Namespace) -> str | None:
    from ..sectors.parameters import SOLVABLE

    return arguments.solve and choice("parameter", arguments.solve.replace("-", "_"), SOLVABLE)


def _plot_scan(arguments: Namespace, model: Any, axes: dict[str, Array], result: dict[str, Array]) -> None:
    from ..boltzmann.cosmology import OBSERVED_DENSITY
    from ..plots.scans import draw_relic_scan

    if sought := _sought(arguments):
        axes = axes | {
            "target": np.atleast_1d(OBSERVED_DENSITY if arguments.target is None else arguments.target)
        }
    save_plot(draw_relic_scan(title_of(model), axes, sought or "omega_h2", result), arguments.plot)


def _check_task(arguments: Namespace, axes: dict[str, Array], count: int) -> None:
    if not arguments.solve and (arguments.target is not None or arguments.bounds is not None):
        raise ValueError("--target and --bounds belong to --solve")
    if not (arguments.solve or "m" in axes or {"m_chi", "splitting"} <= set(axes)):
        raise ValueError("--m is needed, or both --m-chi and --splitting, unless --solve finds it")
    if count > _MOST_POINTS:
        raise ValueError(f"the scanned flags together ask for more than {_MOST_POINTS} points")
    if arguments.evolution and (count > 1 or arguments.solve):
        raise ValueError("--evolution takes one point, and no --solve")
    scanned = sum(axis.size > 1 for axis in axes.values())
    if arguments.plot and (
        scanned > 2 or (not scanned and (arguments.solve or arguments.uncertainty or arguments.summary))
    ):
        raise ValueError("--plot needs one or two flags with several values")


def _scan(
    arguments: Namespace, model: Any, options: dict[str, Any]
) -> tuple[dict[str, Array], BaseException | None]:
    """The result's columns, its main one first, and the error if only some points have an answer."""
    from ..relic.columns import results

    bounds = {} if arguments.bounds is None else {"bounds": arguments.bounds}
    try:
        return results(model, options | bounds, _sought(arguments), _detail(arguments)), None
    except (ValueError, RuntimeError, ArithmeticError, KeyboardInterrupt) as failure:
        result = getattr(failure, "solved", {})
        if not result or np.isnan(next(iter(result.values()))).all():
            raise
        return result, failure


def superwimp(arguments: Namespace) -> None:
    """Solve for the superWIMP dark matter mass that gives the observed density."""
    check_plot(arguments)
    from ..superwimp import evolve

    history = evolve(arguments.model, arguments.m, arguments.width, include=arguments.include)
    if arguments.plot:
        from ..plots.history import draw_superwimp

        save_plot(draw_superwimp(history), arguments.plot)
    if arguments.evolution:
        return _print_history(history, arguments.format)
    summary = {
        "dark_matter_mass": history.dark_matter_mass,
        "mass_if_all_decay": history.mass_bracket[0],
        "lyman_alpha_mass": history.lyman_alpha_mass,
        "lyman_alpha_allowed": history.lyman_alpha_allowed,
    }
    print_columns({name: [value] for name, value in summary.items()}, arguments.format)
