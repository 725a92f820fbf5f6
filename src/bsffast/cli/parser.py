"""The commands and their flags."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .. import __version__
from . import citations, commands, relic_commands
from .model_flags import add_include, add_model_flags
from .values import (
    SPELLING,
    StoreWithoutLoss,
    interval,
    names,
    number,
    number_or_word,
    values,
    values_or_word,
    values_or_zero,
)

_ALPHA_HELP = "a number; cutoff or plateau for QCD that is zero or constant below 1 GeV; or weak"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e3 and -1/3 for flags
        self.register("action", None, StoreWithoutLoss)

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def _add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="also replace files that are edited or not ours")


def _add_output(parser: argparse.ArgumentParser, plot: bool = True) -> None:
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=("text", "csv", "json"),
        default="text",
        help="of the output (default text)",
    )
    if plot:
        parser.add_argument(
            "--plot", metavar="FILE", help="also draw the result into a .pdf, .png or .svg file"
        )
        _add_force(parser)


def _add_tables(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tables", metavar="FOLDER", help="read these tables in place of the shipped ones")


def _add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, default=1, help="processes to use; -1 for every core")


def _add_points(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--x", type=values, required=True, help=f"m/T: {SPELLING}")
    parser.add_argument("--m", type=values, required=True, help="the mass in GeV, spelled like --x")
    parser.add_argument("--alpha", type=number_or_word, help=_ALPHA_HELP)
    parser.add_argument("--caveats", action="store_true", help="add each point's caveats, as bits and names")
    _add_output(parser)


def _add_models(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="also those that have a name but no table")
    _add_output(parser, plot=False)
    _add_tables(parser)


def _add_xs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", help="a name or alias from `bsffast models`")
    _add_points(parser)
    add_include(parser)
    _add_tables(parser)


def _add_compute(parser: argparse.ArgumentParser) -> None:
    _add_points(parser)
    parser.add_argument("--conventions", default="paper", help="paper (default) or released")
    parser.add_argument("--limit", help="no-transitions or ionisation-equilibrium")
    parser.add_argument("--error", action="store_true", help="also estimate the error of the sum over levels")
    parser.add_argument(
        "--annihilation", action="store_true", help="add the direct annihilation, in the same physics"
    )
    add_model_flags(parser)


def _add_vacuum(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--v", type=values, required=True, help=f"the relative velocity over c: {SPELLING}")
    parser.add_argument("--m", type=values, required=True, help="the mass in GeV, spelled like --v")
    parser.add_argument("--alpha", type=number_or_word, help=_ALPHA_HELP)
    parser.add_argument(
        "--maxwell", action="store_true", help="average over a halo, with --v as root mean square"
    )
    parser.add_argument("--parts", action="store_true", help="list annihilation and each line, for one point")
    parser.add_argument("--unit", default="GeV^-2", help="GeV^-2 (default) or cm3/s")
    _add_output(parser, plot=False)
    add_model_flags(parser)


def _add_uncertainty(parser: argparse.ArgumentParser) -> None:
    _add_points(parser)
    add_model_flags(parser)


def _add_tabulate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--output", metavar="FOLDER", required=True, help="where the table is saved")
    parser.add_argument("--name", help="by which it is looked up (default: the model's)")
    parser.add_argument(
        "--x", type=interval, default=(1.0, 1e6), help="the range LOW:HIGH of m/T (default 1:1e6)"
    )
    parser.add_argument("--m", type=interval, help="the range of masses in GeV, for a running coupling")
    parser.add_argument("--alpha", type=number_or_word, help=f"{_ALPHA_HELP} (default: both schemes)")
    parser.add_argument("--conventions", default="paper", help="paper (default) or released")
    parser.add_argument("--interpolation-tolerance", type=number, default=2e-3, help="default 2e-3")
    _add_force(parser)
    _add_workers(parser)
    add_model_flags(parser)


def _add_relic(parser: argparse.ArgumentParser) -> None:
    from ..sectors.parameters import PARAMETERS  # which the other commands need not wait for

    group = parser.add_argument_group(f"parameters; each is {SPELLING}")
    for name, each in PARAMETERS.items():
        flag = "--" + name.replace("_", "-")
        if name == "alpha":
            group.add_argument(flag, type=values_or_word, help=_ALPHA_HELP)
        else:
            group.add_argument(
                flag, type=values_or_zero if each.may_vanish else values, help=each.help_with_unit
            )
    parser.add_argument(
        "--no-sommerfeld", dest="sommerfeld", action="store_false", help="leave their factors out"
    )
    parser.add_argument("--no-bound-states", dest="bound_states", action="store_false", help="leave them out")
    parser.add_argument(
        "--solve",
        metavar="PARAMETER",
        help="find the value for --target of a parameter, such as m or m-chi",
    )
    layouts = parser.add_mutually_exclusive_group()
    layouts.add_argument("--evolution", action="store_true", help="print the yields of one point against x")
    layouts.add_argument(
        "--uncertainty",
        action="store_true",
        help="add the error band, of the density or of what is solved for",
    )
    layouts.add_argument(
        "--summary", action="store_true", help="add the regime, the decay length and each doubt"
    )
    parser.add_argument("--target", type=values, help="the density to solve for, or several (default 0.12)")
    parser.add_argument("--bounds", type=interval, help="the range LOW:HIGH to solve in")
    parser.add_argument(
        "--silence", action="extend", type=names, metavar="KINDS", help="warn of all but these"
    )
    _add_workers(parser)
    _add_output(parser)
    _add_tables(parser)
    add_model_flags(parser, has_boson_mass=True)


def _add_superwimp(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", help="QCD-SU (top-philic), QCD-SD (bottom-philic), QCD-S, or none (no bound states)"
    )
    parser.add_argument("--m", type=number, required=True, help="the mediator's mass in GeV")
    parser.add_argument("--width", type=number, required=True, help="its decay width in GeV")
    parser.add_argument("--evolution", action="store_true", help="print the yields against x")
    add_include(parser)
    _add_output(parser)


def _add_export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "language",
        help="what to write the look-up for",
        type=str.lower,
        choices=("c", "fortran", "mathematica", "micromegas", "maddm"),
    )
    parser.add_argument(
        "directory", metavar="DIR", help="for micrOMEGAs, a project's lib/; for MadDM, a generated folder"
    )
    parser.add_argument(
        "--bind",
        action="append",
        metavar="PARTICLE=TABLE",
        help="for MadDM, if not the table of its charges: none, TABLE, TABLE:SCHEME or TABLE:ALPHA",
    )
    _add_force(parser)
    add_include(parser)
    _add_tables(parser)


_COMMANDS: dict[Callable[[argparse.Namespace], None], Callable[[argparse.ArgumentParser], None]] = {
    commands.models: _add_models,
    commands.xs: _add_xs,
    commands.compute: _add_compute,
    commands.vacuum: _add_vacuum,
    commands.uncertainty: _add_uncertainty,
    commands.tabulate: _add_tabulate,
    relic_commands.relic: _add_relic,
    relic_commands.superwimp: _add_superwimp,
    commands.export: _add_export,
    citations.cite: lambda _: None,
}


def build_parser(words: Sequence[str] | None = None) -> argparse.ArgumentParser:
    """Each command's function is in the attribute `run`. Given the `words` typed, only theirs have flags."""
    parser = _Parser(
        prog="bsffast", description="Effective bound-state cross sections in GeV^-2 (arXiv:2512.23812)."
    )
    parser.add_argument("--version", action="version", version=f"bsffast {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for run, add_flags in _COMMANDS.items():
        subparser = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        subparser.set_defaults(run=run)
        if words is None or run.__name__ in words:
            add_flags(subparser)
    return parser
