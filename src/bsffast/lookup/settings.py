"""The look-up's settings, which users change through the module BSFfast."""

from ..theory.constants import ALPHA_EM
from ..validity.categories import Caveat

potential_scale = 2.0
warn_unitarity = True
default_scheme = "cutoff"
alpha_em = ALPHA_EM


def muted() -> int:
    """The bits of the caveats that give no warning."""
    return 0 if warn_unitarity else int(Caveat.UNITARITY_10 | Caveat.UNITARITY_100)
