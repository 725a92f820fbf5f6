"""The C look-up, and a Fortran module over it."""

from ..lookup.table_sets import TableSet
from ..validity.categories import CAVEATS
from . import c
from .template import filled


def render(folder: TableSet) -> dict[str, str]:
    """The text of all three files."""
    caveats = "\n".join(
        f"  integer, parameter, public :: BSFFAST_{each.name} = {int(each)}" for each in CAVEATS
    )
    return c.render(folder) | {"bsffast_module.f90": filled("bsffast_module.f90", folder, caveats=caveats)}
