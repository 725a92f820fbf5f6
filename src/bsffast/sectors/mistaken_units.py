"""Notices a user's cross section that seems to be in cm³/s, and so would have no effect."""

import numpy as np

from ..basics.units import CM3_PER_SECOND
from ..boltzmann.sector import CONVERSION, SIGMA_MIXED, SIGMA_XX
from .point import Point
from .users_rates import users_reaction

OTHER_UNITS = f"is so small that it looks like cm³/s; if it is, divide it by {CM3_PER_SECOND:.4g} for GeV⁻²"
_USUAL_IN_CM3 = (1e-29, 1e-22)
_NEGLIGIBLE = 1e-10  # m² ⟨σv⟩
_FREEZE_OUT = np.array([25.0])  # x


def in_other_units(point: Point) -> list[str]:
    """The names of such arguments. A χ that converts slowly is feeble, and may have any cross section."""
    found = []
    for each in point.members:
        is_feeble = each.width is not None or CONVERSION in dict(each.users_rates)
        given = [(term, rate) for term, rate in each.users_rates if term is SIGMA_XX or not is_feeble]
        given += [
            (SIGMA_MIXED, rate) for (first, _), rate in point.mixed_rates if point.members[first] is each
        ]
        if each.annihilation is not None:
            given.append((SIGMA_XX._replace(name="annihilation"), each.annihilation))
        for term, rate in given:
            x = np.minimum(_FREEZE_OUT, each.m / each.cosmology.final_temperature)
            value = users_reaction(term, rate, each.m, each.m_chi).rate(x)[0]
            if _USUAL_IN_CM3[0] < value < min(_USUAL_IN_CM3[1], _NEGLIGIBLE / each.m**2):
                found.append(term.name)
    return found
