"""The variations whose envelope is our estimate of the theory error."""

from .force import Force, Variation

_SCALES = ("hard", "bohr", "scattering", "emission")


def variations_of(force: Force) -> dict[str, Variation]:
    """Each scale halved and doubled, the other infrared scheme if there is one, and frozen dipoles."""
    variations = {
        f"{scale}_{word}": Variation(**{scale: factor})  # type: ignore[arg-type]
        for scale in _SCALES
        for word, factor in (("half", 0.5), ("double", 2.0))
    }
    if force.running:
        variations["other_scheme"] = Variation(other_scheme=True)
    return variations | {"frozen_dipoles": Variation(frozen_dipoles=True)}
