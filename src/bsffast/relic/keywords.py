"""The keywords that the relic calls share, for type checkers. `density` explains each."""

from collections.abc import Callable
from typing import Generic, TypeVar

from ..basics.signatures import SummationKeywords
from ..lookup.tables import Tables
from ..sectors.users_rates import Rate
from .cosmologies import HiddenSector, Reheating
from .species import MixedRates

Number = TypeVar("Number")  # float for one point, or ArrayLike for a scan


class PointKeywords(SummationKeywords, Generic[Number], total=False):
    """The keywords of `evolve` and `rates`."""

    boson_mass: Number | None
    m_chi: Number | None
    splitting: Number | None
    g_chi: Number | None
    width: Number | None
    yukawa: Number | None
    sommerfeld: bool
    bound_states: bool
    hard_scale: Number | Callable[[float], float] | None
    extra_dof: Number | None
    final_temperature: Number | None
    asymmetry: Number | None
    kinetic_decoupling: Number | None
    cosmology: HiddenSector | Reheating | None
    reheating_temperature: Number | None
    dark_temperature_ratio: Number | None
    annihilation: Rate | None
    sigma_mixed: MixedRates
    sigma_xx: Rate | None
    sigma_chi_x: Rate | None
    sigma_chi_chi: Rate | None
    conversion: Rate | None
    tables: Tables | None


class ScanKeywords(PointKeywords[Number], total=False):
    """The keywords of `density`, `solve` and `uncertainty`."""

    errors: str
    workers: int
