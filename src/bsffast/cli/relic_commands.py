"""The commands on relic densities."""

import functools
from argparse import Namespace
from typing import Any

import numpy as np

from ..arrays import Array
from ..lookup.tables import load_tables
from .model_flags import model_and_alpha, summation_options, title_of
from .output import check_plot, print_columns

_SCANNED = ("m", "alpha", "m_chi", "splitting", "width", "yukawa", "boson_mass")
_OPTIONS = (
    *("g_chi", "sommerfeld", "bound_states", "hard_scale", "extra_dof", "final_temperature"),
    *("sigma_xx", "sigma_chi_x", "sigma_chi_chi", "conversion", "workers"),
)
_HISTORY = ("x", "mediator_yield", "equilibrium_yield", "dark_matter_yield")
_MOST_POINTS = 10**7


def _print_history(history: Any, layout: str) -> None:
    print_columns({name: getattr(history, name).tolist() for name in _HISTORY}, layout)


def relic(arguments: Namespace) -> None:
    """Compute the relic density, or the parameter that gives a chosen one."""
    check_plot(arguments.plot)
    alpha = arguments.alpha
    model, alpha = model_and_alpha(
        Namespace(**vars(arguments) | {"boson_mass": None}),
        alpha.item() if isinstance(alpha, np.ndarray) and alpha.size == 1 else alpha,
    )
    given = {name: getattr(arguments, name) for name in _SCANNED} | {"alpha": alpha}
    axes = {
        name: np.atleast_1d(value) for name, value in given.items() if isinstance(value, np.ndarray | float)
    }
    count = int(np.prod([axis.size for axis in axes.values()], dtype=float))
    _check_task(arguments, axes, count)
    grid = dict(zip(axes, (a.ravel() for a in np.meshgrid(*axes.values(), indexing="ij")), strict=True))
    options = (
        given | grid | {name: getattr(arguments, name) for name in _OPTIONS} | summation_options(arguments)
    )
    options["tables"] = load_tables(arguments.tables) if arguments.tables else None
    from .. import relic

    failure = None
    if arguments.evolution or (
        count == 1 and arguments.plot and not (arguments.solve or arguments.uncertainty)
    ):
        history = relic.evolve(model, **options | {name: values.item() for name, values in grid.items()})
        if arguments.plot:
            history.plot().savefig(arguments.plot)
        if arguments.evolution:
            return _print_history(history, arguments.format)
        result = {"omega_h2": np.array([history.omega_h2]), "doubt": np.array([history.doubt])}
    else:
        result, failure = _scan(arguments, model, options)
        if arguments.plot:
            from ..plots.scans import draw_relic_scan
            from ..relic.cosmology import OBSERVED_DENSITY

            sought = f", Ωh² = {arguments.target or OBSERVED_DENSITY:g}" if arguments.solve else ""
            draw_relic_scan(title_of(model) + sought, axes, result).savefig(arguments.plot)
    print_columns({name: values.tolist() for name, values in (grid | result).items()}, arguments.format)
    if failure:
        raise failure


def _check_task(arguments: Namespace, axes: dict[str, Array], count: int) -> None:
    if not arguments.solve and (arguments.target is not None or arguments.bounds is not None):
        raise ValueError("--target and --bounds belong to --solve")
    if not arguments.solve and arguments.m is None:
        raise ValueError("--m is needed, unless --solve finds it")
    if count > _MOST_POINTS:
        raise ValueError(f"the scanned flags together ask for more than {_MOST_POINTS} points")
    if arguments.evolution and count > 1:
        raise ValueError("--evolution takes one point")
    scanned = sum(axis.size > 1 for axis in axes.values())
    if arguments.plot and (scanned > 2 or (not scanned and (arguments.solve or arguments.uncertainty))):
        raise ValueError("--plot needs one or two flags with several values")


def _scan(
    arguments: Namespace, model: Any, options: dict[str, Any]
) -> tuple[dict[str, Array], BaseException | None]:
    """The result's columns, its main one first, and the error if only some points have an answer."""
    from .. import relic
    from ..relic.scan import ERRORS_HINT

    name, call = "omega_h2", functools.partial(relic.density, return_error=True)
    if arguments.solve:
        name = arguments.solve.lower().replace("-", "_")
        target = {} if arguments.target is None else {"target": arguments.target}
        call = functools.partial(relic.solve, name, bounds=arguments.bounds, return_error=True, **target)

    def columns(found: Any) -> dict[str, Array]:
        if arguments.uncertainty:
            return {column: found[column].to_numpy() for column in found if column not in _SCANNED}
        return {name: np.ravel(found[0]), "doubt": np.ravel(found[1])}

    try:
        return columns((relic.uncertainty if arguments.uncertainty else call)(model, **options)), None
    except (ValueError, RuntimeError, KeyboardInterrupt) as error:
        failure = type(error)(str(error).removesuffix(ERRORS_HINT))
        result = columns(error.solved) if hasattr(error, "solved") else {}
        if not result or np.isnan(next(iter(result.values()))).all():
            raise failure from None
        return result, failure


def superwimp(arguments: Namespace) -> None:
    """Solve for the superWIMP dark matter mass that gives the observed density."""
    check_plot(arguments.plot)
    from ..superwimp import evolve

    history = evolve(arguments.model, arguments.m, arguments.width)
    if arguments.plot:
        from ..plots.history import draw_superwimp

        draw_superwimp(history).savefig(arguments.plot)
    if arguments.evolution:
        return _print_history(history, arguments.format)
    summary = {
        "dark_matter_mass": history.dark_matter_mass,
        "mass_if_all_decay": history.mass_bracket[0],
        "lyman_alpha_mass": history.lyman_alpha_mass,
        "lyman_alpha_allowed": history.lyman_alpha_allowed,
    }
    print_columns({name: [value] for name, value in summary.items()}, arguments.format)
