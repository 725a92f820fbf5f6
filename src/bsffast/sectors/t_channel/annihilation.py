"""Every tree-level 2 → 2 process of two odd particles, by the colour channel of the pair."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...basics.arrays import Array
from ...theory.standard_model import (
    FERMIONS,
    HIGGS_MASS,
    HIGGS_VEV,
    POSITRON_CHARGE,
    TOP_WIDTH,
    W_MASS,
    Z_MASS,
    Fermion,
)
from .coannihilation import Emission, emissions
from .collisions import Collision
from .mediator import Mediator

# |M|², summed over all states, for each colour channel and power of λ².
Squared = dict[tuple[str, int], Array]
PAIR, LIKE_PAIR, MIXED, PARTNERS = "X X̄", "X X", "χ X", "χ χ"
_MASSLESS = 1e-3  # of m; such a mass changes a cross section by less than 1e-6
TO_PARTNERS = f"{PAIR} → χ χ"  # which keeps the number of odd particles


class Process(NamedTuple):
    """`masses` and `exchanged` are those of `Collision`. `squared` has the ½ of identical products.

    `pole` is the complex mass in GeV of a particle in the s channel. Only the top's can be reached: the Z
    lies below every pair that `relic` takes, and other fermions lie below what they could decay into.
    """

    pair: str
    products: str
    masses: tuple[float, float, float, float]
    squared: Callable[[Collision], Squared]
    exchanged: tuple[float | None, float | None] = (None, None)
    pole: complex = 0j

    def pole_above_threshold(self, m: float) -> complex | None:
        """The pole's √s above the threshold, over m; None if it lies below."""
        excess = (self.pole - max(sum(self.masses[:2]), sum(self.masses[2:]))) / m
        return excess if excess.real > 0 else None

    @property
    def name(self) -> str:
        """Such as χ X → u g."""
        return f"{self.pair} → {self.products}"


def _denominators(k: Collision, exchanged: float) -> Array:
    return ((k.t - exchanged**2) * (k.u - exchanged**2)) ** 2


def _partners_to_fermions(mediator: Mediator, k: Collision) -> Squared:
    numerator = mediator.squared(f"{mediator.partner_kind}_partners_to_fermions", w=k.w, c=k.c)
    return {("", 2): mediator.fermion.colours * numerator / _denominators(k, mediator.m)}


def _mediators_to_partners(mediator: Mediator, k: Collision) -> Squared:
    f, identical = mediator.fermion, 1 + mediator.has_real_partner
    numerator = mediator.squared(f"mediators_to_{mediator.partner_kind}_partners", w=k.w, c=k.c)
    return {("1", 2): f.colours / identical * numerator / _denominators(k, f.mass)}


def _like_mediators(mediator: Mediator, k: Collision) -> Squared:
    channels = {"6": (6, "symmetric"), "3̄": (3, "antisymmetric")}
    denominators = 2 * _denominators(k, mediator.m_chi)
    return {
        (channel, 2): colours * mediator.squared(f"{symmetry}_mediators", w=k.w, c=k.c) / denominators
        for channel, (colours, symmetry) in (
            channels if mediator.fermion.colours == 3 else {"like": (1, "symmetric")}
        ).items()
    }


def _coannihilation(emission: Emission, k: Collision) -> Squared:
    mediator, f = emission.mediator, emission.mediator.fermion
    S, T = k.s - f.mass**2, k.t - mediator.m**2
    width = f.mass * TOP_WIDTH if f.name == "t" else 0.0
    return {("", 1): emission.numerator(S, T) / ((S**2 + width**2) * (T**2 if emission.by_mediator else 1))}


def _to_fermions(mediator: Mediator, alpha_s: float, product: Fermion, k: Collision) -> Squared:
    """Through γ and Z in the singlet, and a gluon in the octet; into f, also by the exchange of χ in both."""
    f = mediator.fermion
    photon, z = f.charge * product.charge * POSITRON_CHARGE**2 / k.s, f.z_right / (k.s - Z_MASS**2)
    norm = math.sqrt(f.colours * product.colours)
    channels = {"1": (1, norm * (photon + z * product.z_left), norm * (photon + z * product.z_right))}
    if f.colours == product.colours == 3:
        channels["8"] = (8, 2 * math.pi * alpha_s / k.s, 2 * math.pi * alpha_s / k.s)
    squared = partial(mediator.squared, "mediators_to_fermions", w=k.w, c=k.c, mf=product.mass)

    def through_bosons(left: Array, right: Array) -> Array:
        if product.mass:
            return squared(gL=left, gR=right, y=0.0)
        if "one chirality" not in k.shared:  # without a mass, the two add up, and are alike
            k.shared["one chirality"] = squared(gL=1.0, gR=0.0, y=0.0)
        return (left**2 + right**2) * k.shared["one chirality"]

    found = {(name, 0): size * through_bosons(left, right) for name, (size, left, right) in channels.items()}
    if product == f:
        y = 1 / (k.t - mediator.m_chi**2)
        exchange = squared(gL=0.0, gR=0.0, y=y)
        for name, (size, left, right) in channels.items():
            found[name, 1] = size * (squared(gL=left, gR=right, y=y) - exchange) - found[name, 0]
            found[name, 2] = size * exchange
    return found


def _to_vectors(mediator: Mediator, colours: dict[str, float], crossed_octet: float, k: Collision) -> Squared:
    """`colours` has each channel's couplings. Two gluons also have an antisymmetric octet, whose amplitude is
    the symmetric one times (t − u)/s.
    """
    T, U = k.t - mediator.m**2, k.u - mediator.m**2
    symmetric = mediator.squared("pair_to_vectors", T=T, U=U, m3=k.masses[2], m4=k.masses[3]) / (T * U) ** 2
    found = {(channel, 0): factor * symmetric for channel, factor in colours.items()}
    if crossed_octet:
        found["8", 0] += crossed_octet * symmetric * (k.c / k.s) ** 2
    return found


def _to_ww(mediator: Mediator, k: Collision) -> Squared:
    """The photon's 1/s and the Z's 1/(s − m_Z²) cancel but for this."""
    f = mediator.fermion
    coupling = f.charge * POSITRON_CHARGE**2 * Z_MASS**2 / (k.s * (k.s - Z_MASS**2))
    return {
        ("1", 0): f.colours
        * coupling**2
        * mediator.squared("pair_to_ww", w=k.w, c=k.c, m4=W_MASS, overV=1 / W_MASS)
    }


def _to_higgs_z(mediator: Mediator, k: Collision) -> Squared:
    f = mediator.fermion
    coupling = f.z_right * 2 * Z_MASS**2 / HIGGS_VEV / (k.s - Z_MASS**2)
    numerator = mediator.squared("pair_to_higgs_z", w=k.w, c=k.c, m3=HIGGS_MASS, m4=Z_MASS, overV=1 / Z_MASS)
    return {("1", 0): f.colours * coupling**2 * numerator}


def _boson_pairs(mediator: Mediator, alpha_s: float) -> Iterator[Process]:
    f, m, strong = mediator.fermion, mediator.m, 4 * math.pi * alpha_s
    photon, z = (f.charge * POSITRON_CHARGE) ** 2, f.z_right**2

    def vectors(name: str, m3: float, m4: float, colours: dict[str, float], crossed: float = 0.0) -> Process:
        return Process(PAIR, name, (m, m, m3, m4), partial(_to_vectors, mediator, colours, crossed), (m, m))

    if f.colours == 3:
        yield vectors("g g", 0.0, 0.0, {"1": strong**2 / 3, "8": 5 * strong**2 / 6}, 3 * strong**2 / 2)
        yield vectors("γ g", 0.0, 0.0, {"8": 4 * strong * photon})
        yield vectors("g Z", 0.0, Z_MASS, {"8": 4 * strong * z})
    yield vectors("γ γ", 0.0, 0.0, {"1": f.colours * photon**2 / 2})
    yield vectors("γ Z", 0.0, Z_MASS, {"1": f.colours * photon * z})
    yield vectors("Z Z", Z_MASS, Z_MASS, {"1": f.colours * z**2 / 2})
    yield Process(PAIR, "W W", (m, m, W_MASS, W_MASS), partial(_to_ww, mediator))
    yield Process(PAIR, "h Z", (m, m, HIGGS_MASS, Z_MASS), partial(_to_higgs_z, mediator))


def processes(mediator: Mediator, alpha_s: float, only_with_yukawa: bool = False) -> Iterator[Process]:
    """Every process of χχ, χX, X X̄ and X X; or those of annihilation in which λ has a part."""
    f, m, m_chi = mediator.fermion, mediator.m, mediator.m_chi
    yield Process(
        PARTNERS,
        f"{f.name} {f.name}~",
        (m_chi, m_chi, f.mass, f.mass),
        partial(_partners_to_fermions, mediator),
        (m, m),
    )
    pole = complex(f.mass, TOP_WIDTH / 2) if f.name == "t" else 0j
    for emission in emissions(mediator, alpha_s):
        masses, exchanged = (
            (m_chi, m, emission.fermion.mass, emission.mass),
            m if emission.by_mediator else None,
        )
        products = f"{emission.fermion.name} {emission.boson}"
        yield Process(MIXED, products, masses, partial(_coannihilation, emission), (exchanged, None), pole)
    yield from () if only_with_yukawa else _boson_pairs(mediator, alpha_s)
    for product in [f] if only_with_yukawa else FERMIONS.values():
        # All that are far too light to tell apart share their phase space.
        light = product._replace(mass=0.0) if product.mass < _MASSLESS * m and product != f else product
        masses, squared = (m, m, light.mass, light.mass), partial(_to_fermions, mediator, alpha_s, light)
        yield Process(
            PAIR, f"{product.name} {product.name}~", masses, squared, (m_chi if product == f else None, None)
        )
    if not only_with_yukawa:
        squared = partial(_mediators_to_partners, mediator)
        yield Process(PAIR, "χ χ", (m, m, m_chi, m_chi), squared, (f.mass, f.mass))
    if mediator.has_real_partner:
        yield Process(
            LIKE_PAIR,
            f"{f.name} {f.name}",
            (m, m, f.mass, f.mass),
            partial(_like_mediators, mediator),
            (m_chi, m_chi),
        )


def initial_states(mediator: Mediator, pair: str) -> float:
    """What a summed |M|² is divided by, so that cross sections are counted as `relic.density` takes them."""
    if pair == PARTNERS:
        return mediator.partner_states**2 / (1 if mediator.has_real_partner else 2)
    return mediator.states * (mediator.partner_states if pair == MIXED else mediator.states)
