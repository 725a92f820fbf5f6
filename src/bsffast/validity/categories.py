"""The warnings that say where a number should not be trusted."""

from enum import IntFlag

# α_b above which the ground state moves too fast for the non-relativistic rates.
STRONGEST_BINDING = 0.5


class ValidityWarning(RuntimeWarning):
    """Base class of every warning about a result."""


class ExtrapolationWarning(ValidityWarning):
    """The point lies outside the table, or at x < 1."""


class NonPerturbativeWarning(ValidityWarning):
    """The result depends on the coupling where that is no longer perturbative."""


class TruncationWarning(ValidityWarning):
    """Levels above n_max matter at this temperature."""


class UnitarityWarning(ValidityWarning):
    """Capture under SU(N) comes near to, or exceeds, the s-wave unitarity bound."""


class IgnoredCouplingWarning(ValidityWarning):
    """A coupling was passed to a model whose coupling is given."""


class TopMixtureWarning(ValidityWarning):
    """QED-F is a phase-space mixture of two tables."""


class EditedTableWarning(ValidityWarning):
    """A table no longer holds the numbers that its manifest records."""


class MisfitTableWarning(ValidityWarning):
    """A table does not fit its name: it may have swapped columns, other units or another coupling."""


class OutdatedTableWarning(ValidityWarning):
    """A table was made with physics that has since been corrected."""


class SupersededWarning(ValidityWarning):
    """The paper's cross section differs from our best one by over a factor 1.5."""


class ClosedChannelWarning(ValidityWarning):
    """The particle is lighter than a fermion into which the model lets its bound states decay."""


class InterpolationWarning(ValidityWarning):
    """`tabulate` could not make its grid fine enough."""


class BosonMassWarning(ValidityWarning):
    """The gauge boson's mass brings physics that is left out at this point."""


class RelicWarning(ValidityWarning):
    """A relic density depends on something that the calculation cannot be trusted with."""


class LongJobWarning(UserWarning):
    """A computation will take more than a minute. This says nothing about its result."""


class LateDecayWarning(ValidityWarning):
    """A particle decays late: after the superWIMP evolution stops, during nucleosynthesis, or never."""


class _LateAndDoubtful(RelicWarning, LateDecayWarning):
    """One warning that has lines of both."""


_LateAndDoubtful.__name__ = RelicWarning.__name__


def both(*categories: type[Warning]) -> type[Warning]:
    """The category of a warning whose lines have these."""
    return categories[0] if len(set(categories)) == 1 else _LateAndDoubtful


class Caveat(IntFlag):
    """Why a value cannot be fully trusted; 0 if it can. The C and Mathematica exports use the same bits."""

    EXTRAPOLATED = 1
    SCHEMES_PART = 2
    TRUNCATED = 4
    STRONG_COUPLING = 8
    UNITARITY_10 = 16
    UNITARITY_100 = 32
    ALPHA_IGNORED = 64
    TOP_MIXTURE = 128
    CLOSED_CHANNEL = 256
    SUSPECT_TABLE = 512
    BOSON_MASS = 1024


CAVEATS: dict[Caveat, tuple[type[ValidityWarning], str]] = {
    Caveat.EXTRAPOLATED: (
        ExtrapolationWarning,
        "the value is extrapolated beyond its range",
    ),
    Caveat.SCHEMES_PART: (
        NonPerturbativeWarning,
        "the force is no longer perturbative, and the two schemes that continue it to low energies, "
        "cutoff and plateau, differ",
    ),
    Caveat.TRUNCATED: (
        TruncationWarning,
        "levels above n_max, the highest computed, can dominate: the value can be far too low",
    ),
    Caveat.STRONG_COUPLING: (
        NonPerturbativeWarning,
        f"the coupling is too large: the ground state's velocity alpha_b exceeds {STRONGEST_BINDING}",
    ),
    Caveat.UNITARITY_10: (UnitarityWarning, "capture exceeds 10% of the s-wave unitarity bound"),
    Caveat.UNITARITY_100: (UnitarityWarning, "capture exceeds 100% of the s-wave unitarity bound"),
    Caveat.ALPHA_IGNORED: (
        IgnoredCouplingWarning,
        "alpha has no effect and is ignored, because this model's running coupling is given",
    ),
    Caveat.TOP_MIXTURE: (
        TopMixtureWarning,
        "the value is a phase-space-weighted interpolation between QED-FexclTop and QED-FinclTop",
    ),
    Caveat.CLOSED_CHANNEL: (
        ClosedChannelWarning,
        "the pair is taken to annihilate into a fermion heavier than m, so the value is too high",
    ),
    Caveat.SUSPECT_TABLE: (
        MisfitTableWarning,
        "the table is outdated, or does not fit its name or its manifest",
    ),
    Caveat.BOSON_MASS: (BosonMassWarning, "the boson's mass brings physics that is left out"),
}
