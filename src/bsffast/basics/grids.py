"""The numerical grids behind a relic density, which `workflow/checks/solver.py` halves one at a time."""

GRIDS = {
    "energy": "of a collision, in a thermal average or a decay",
    "angle": "of a collision",
    "temperature": "at which rates are computed, and between which they are interpolated",
    "evolution": "the nodes and steps of the Boltzmann equations",
    "radius": "of the states of a massive boson",
}
_REFINEMENTS: dict[str, int] = {}


def refinement(grid: str) -> int:
    """By how much the steps of this grid are divided: 1, unless it has been halved."""
    assert grid in GRIDS
    return _REFINEMENTS.setdefault(grid, 1)


def halve(grid: str) -> None:
    """Halve the steps of a grid for this whole process. Modules read them as they are imported."""
    if grid in _REFINEMENTS or grid not in GRIDS:
        raise RuntimeError(f"the grid {grid!r} is unknown, or already in use")
    _REFINEMENTS[grid] = 2
