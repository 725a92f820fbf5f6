"""The flags that describe a model, for every command that computes from first principles."""

import argparse
from typing import Any

from ..basics.arguments import DEFAULT_TIME_LIMIT
from ..theory.inclusions import INCLUSIONS
from ..theory.models import Model
from ..theory.particle import PARTICLE_FIELDS
from .values import names, number

_RUNNING_FLAGS = ("scale", "ir_scale", "scheme", "loops")


def add_include(parser: argparse.ArgumentParser) -> None:
    """The flag --include, which may be given several times."""
    parser.add_argument(
        "--include",
        action="extend",
        type=names,
        metavar="NAMES",
        help=f"physics beyond the paper: all, none, or some of {','.join(INCLUSIONS)} "
        "(default: all for relic, superwimp, vacuum and the hosts' exports, and else the paper's)",
    )


def add_model_flags(parser: argparse.ArgumentParser, has_boson_mass: bool = False) -> None:
    """The model, its running, and how its levels are summed. The parser may have one flag already."""
    parser.add_argument("model", nargs="?", help="a name from `bsffast models --all`, or none with --colours")
    add_include(parser)
    parser.add_argument(
        "--n-max",
        type=int,
        help="the highest level, up to 1000 (default 100; relic takes as many as matter)",
    )
    parser.add_argument("--tolerance", type=number, help="in place of --n-max: sum all levels, to this error")
    parser.add_argument(
        "--time-limit",
        type=number,
        default=DEFAULT_TIME_LIMIT,
        help="refuse a job of more seconds (default 3600)",
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")
    own = parser.add_argument_group("a model of your own")
    own.add_argument("--colours", type=int, help="1 for U(1), or N for SU(N)")
    own.add_argument(
        "--representation", help="fundamental (default), adjoint, symmetric, antisymmetric, or a dimension"
    )
    own.add_argument("--spin", type=number, help="0 (default) or 1/2")
    own.add_argument("--charge", type=number, help="the U(1) charge, or the electric one under SU(N)")
    own.add_argument("--hypercharge", type=number, help="of a weak multiplet, with --alpha weak")
    own.add_argument("--self-conjugate", action="store_const", const=True, help="its own antiparticle")
    own.add_argument("--flavours", type=number, help="light Dirac fermions in the fundamental")
    own.add_argument(
        "--no-transitions",
        dest="transitions",
        action="store_const",
        const=False,
        help="levels are not connected",
    )
    own.add_argument("--triplet-decay-ratio", type=number, help="spin-triplet over spin-singlet decay rate")
    own.add_argument(
        "--triplet-decays", action="store_const", const=True, help="let spin triplets decay; also with a name"
    )
    if not has_boson_mass:
        own.add_argument("--boson-mass", type=number, help="of the gauge boson, in GeV; also with a name")
    running = parser.add_argument_group(
        "a running dark SU(N) with --flavours, whose --alpha holds at --scale"
    )
    running.add_argument("--scale", type=number, help="in GeV")
    running.add_argument("--ir-scale", type=number, help="in GeV; below it the scheme applies")
    running.add_argument("--scheme", help="cutoff (default) or plateau")
    running.add_argument("--loops", type=int, help="1, or 2 (default)")


def _given(arguments: argparse.Namespace, flags: tuple[str, ...]) -> dict[str, Any]:
    return {flag: getattr(arguments, flag) for flag in flags if getattr(arguments, flag) is not None}


def model_and_alpha(arguments: argparse.Namespace, alpha: Any) -> tuple[str | Model, Any]:
    """The arguments `model` and `alpha` that the flags spell."""
    own, running = _given(arguments, PARTICLE_FIELDS), _given(arguments, _RUNNING_FLAGS)
    if set(running) == {"scheme"}:
        raise ValueError(
            f"--scheme belongs to a dark running with --scale; for SM QCD write --alpha {arguments.scheme}"
        )
    if arguments.model and own and set(own) <= {"triplet_decays", "boson_mass"} and not running:
        return Model.named(arguments.model, **own), alpha
    if (own or running) if arguments.model else "colours" not in own:
        raise ValueError(
            "give either a model's name, or --colours and the other flags of a model of your own"
        )
    if arguments.model:
        return arguments.model, alpha
    model = Model(**own)
    # Flavours that change no decay can only be meant for a running.
    if running or ("flavours" in own and not model.spin):
        if not (isinstance(alpha, float) and "flavours" in own and {"scale", "ir_scale"} <= set(running)):
            raise ValueError(
                "a running coupling needs --flavours, --scale, --ir-scale and one number for --alpha"
            )
        from ..theory.couplings import dark_running

        coupling = dark_running(colours=model.colours, flavours=own["flavours"], alpha=alpha, **running)
        return Model(**own, coupling=coupling), None
    return model, alpha


def summation_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments that all first-principles calls share."""
    return {flag: getattr(arguments, flag) for flag in ("include", "n_max", "tolerance", "time_limit")} | {
        "progress": not arguments.quiet
    }


def title_of(model: str | Model) -> str:
    """What a plot calls the model."""
    return model if isinstance(model, str) else model.description
