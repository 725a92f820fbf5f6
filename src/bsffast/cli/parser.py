"""The commands and their flags."""

import argparse
import re
from typing import Any, NoReturn

import numpy as np

from .. import __version__
from ..arguments import positive_array, typed_number
from ..arrays import Array
from . import commands

_MOST_POINTS = 10**6
_POINTS_PER_DECADE = 10


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e3 and -1/3 for flags

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def number(text: str) -> float:
    """A number such as 1e6 or 2/3."""
    try:
        return typed_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _coupling(text: str) -> float | str:
    try:
        return number(text)
    except argparse.ArgumentTypeError:
        return text


def _values(text: str) -> Array:
    """One number, a list A,B,C, or a logarithmic range LOW:HIGH or LOW:HIGH:COUNT."""
    try:
        parts = positive_array(
            "each value", [number(part) for part in text.split(":" if ":" in text else ",")]
        )
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if ":" not in text:
        if re.search(r",0\d", text):
            raise argparse.ArgumentTypeError(f"commas separate values, so {text!r} is ambiguous")
        return parts
    low, high, *rest = parts.tolist()
    if high <= low or len(rest) > 1:
        raise argparse.ArgumentTypeError(
            f"a range is LOW:HIGH or LOW:HIGH:COUNT with LOW < HIGH, got {text!r}"
        )
    count = rest[0] if rest else max(2, round(_POINTS_PER_DECADE * (np.log10(high) - np.log10(low))) + 1)
    if count != int(count) or not 2 <= count <= _MOST_POINTS:
        raise argparse.ArgumentTypeError(
            f"COUNT must be a whole number from 2 to {_MOST_POINTS}, got {text!r}"
        )
    return np.geomspace(low, high, int(count))


def _add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", type=str.lower, choices=("text", "csv", "json"), default="text")


def _add_tables(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tables", metavar="FOLDER", help="read these tables in place of the shipped ones")


def _add_points(parser: argparse.ArgumentParser) -> None:
    spelled = "a number, a list A,B,C, or a logarithmic range LOW:HIGH[:COUNT]"
    parser.add_argument("--x", type=_values, required=True, help=f"m/T: {spelled}")
    parser.add_argument("--m", type=_values, required=True, help="the mass in GeV, spelled like --x")
    parser.add_argument("--alpha", type=_coupling, help="a frozen coupling, or the scheme cutoff or plateau")
    _add_format(parser)
    parser.add_argument("--plot", metavar="FILE", help="also draw the result into a .pdf, .png or .svg file")


def _add_compute(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", help="a name from `bsffast models`, or none with --colours")
    _add_points(parser)
    parser.add_argument("--n-max", type=int, default=100, help="the highest level, up to 1000 (default 100)")
    parser.add_argument("--conventions", default="paper", help="paper (default) or released")
    parser.add_argument("--limit", help="no-transitions or ionisation-equilibrium")
    parser.add_argument("--error", action="store_true", help="also estimate what the levels above n_max add")
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")
    own = parser.add_argument_group("a model of your own")
    own.add_argument("--colours", type=int, help="1 for U(1), or N for SU(N)")
    own.add_argument("--spin", type=number, help="0 (default) or 1/2")
    own.add_argument("--charge", type=number, help="the U(1) charge, or the electric one under SU(N)")
    own.add_argument("--no-transitions", dest="transitions", action="store_const", const=False)
    own.add_argument("--triplet-decay-ratio", type=number, help="spin-triplet over spin-singlet decay rate")
    running = parser.add_argument_group("a running dark SU(N), for which --alpha is the value at --scale")
    running.add_argument("--flavours", type=int, help="light Dirac fermions in the fundamental")
    running.add_argument("--scale", type=number, help="in GeV")
    running.add_argument("--ir-scale", type=number, help="in GeV; below it the scheme applies")
    running.add_argument("--scheme", help="cutoff (default) or plateau")
    running.add_argument("--loops", type=int, help="1, or 2 (default)")


def build_parser() -> argparse.ArgumentParser:
    """Each command's function is in the attribute `run`."""
    parser = _Parser(
        prog="bsffast", description="Effective bound-state cross sections in GeV^-2 (arXiv:2512.23812)."
    )
    parser.add_argument("--version", action="version", version=f"bsffast {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str) -> argparse.ArgumentParser:
        run = getattr(commands, name)
        subparser = subparsers.add_parser(name, help=run.__doc__, description=run.__doc__)
        subparser.set_defaults(run=run)
        return subparser

    models = command("models")
    _add_format(models)
    _add_tables(models)

    lookup = command("xs")
    lookup.add_argument("model", help="a name or alias from `bsffast models`")
    _add_points(lookup)
    _add_tables(lookup)

    _add_compute(command("compute"))

    relic = command("superwimp")
    relic.add_argument(
        "model", help="QCD-SU (top-philic), QCD-SD (bottom-philic), QCD-S, or none (no bound states)"
    )
    relic.add_argument("--m", type=number, required=True, help="the mediator's mass in GeV")
    relic.add_argument("--width", type=number, required=True, help="its decay width in GeV")
    relic.add_argument("--evolution", action="store_true", help="print the yields against x")
    _add_format(relic)
    relic.add_argument("--plot", metavar="FILE", help="also draw the yields into a .pdf, .png or .svg file")

    export = command("export")
    export.add_argument("language", type=str.lower, choices=("c", "mathematica"))
    export.add_argument("directory", metavar="DIR")
    _add_tables(export)
    return parser
