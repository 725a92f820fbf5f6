"""Seeded arguments of `density`, most of them at a threshold, a pole or a small splitting."""

from collections.abc import Callable
from typing import Any

from ...physics.levels import find_levels
from ...relic.features import critical_xi
from ...theory.models import PARTNER_STATES, Model
from ...theory.request import theory_of
from ...theory.standard_model import FERMIONS, HIGGS_MASS, W_MASS, Z_MASS
from .draw import Draw

Point = dict[str, Any]
_QUARKS, _LEPTONS = ("u", "c", "t", "d", "s", "b"), ("e", "mu", "ta")
_TOP = FERMIONS["t"].mass


def _t_channel(draw: Draw, flavour: str, m: float, m_chi: float) -> Point:
    """Few levels keep a point quick, and change nothing at its thresholds."""
    yukawa = draw.among(draw.between(1e-12, 1e-5), draw.between(1e-8, 1e-2), *[draw.between(1e-2, 3)] * 2)
    name = f"{draw.among(*PARTNER_STATES)}_{flavour}R"
    return {"model": name, "m": m, "m_chi": m_chi, "yukawa": yukawa, "n_max": 4}


def _mostly_free(draw: Draw, point: Point) -> Point:
    """So light a mediator needs its bound states computed anew, so only one point in five has them."""
    return point | {"bound_states": draw.among(True, False, False, False, False)}


def _small_splitting(draw: Draw) -> Point:
    m_chi = draw.between(60, 2e4)
    splitting = m_chi * draw.among(draw.between(1e-7, 1e-3), *[draw.between(1e-3, 0.03)] * 2)
    return _t_channel(draw, draw.among(*_QUARKS, *_LEPTONS, "t", "t"), m_chi + splitting, m_chi)


def _decay_threshold(draw: Draw) -> Point:
    f, m_chi = FERMIONS[draw.among(*_QUARKS, *_LEPTONS, "t", "t", "b")], draw.between(60, 1e4)
    other = FERMIONS[f.partner].mass
    opening = draw.among(f.mass, f.mass, f.mass, other + W_MASS, other + 0.14, f.mass + Z_MASS)
    return _t_channel(draw, f.name, m_chi + draw.near(opening), m_chi)


def _annihilation_threshold(draw: Draw) -> Point:
    flavour, ratio = draw.among(*_QUARKS, *_LEPTONS), 1 + draw.between(1e-3, 2)
    m = draw.near(draw.among(_TOP, W_MASS, Z_MASS, (HIGGS_MASS + Z_MASS) / 2))
    total = draw.near(_TOP + draw.among(0, Z_MASS, HIGGS_MASS))
    light = draw.near(FERMIONS[heavy := draw.among("t", "t", "b", "ta")].mass)
    masses = draw.among(
        (flavour, m, m / ratio),
        ("t", total / (1 + 1 / ratio), total / (1 + ratio)),
        (heavy, max(light, 60) * ratio, light),
    )
    return _mostly_free(draw, _t_channel(draw, *masses))


def _top_pole(draw: Draw) -> Point:
    total, ratio = draw.among(draw.between(105, _TOP), draw.near(_TOP)), 1 + draw.between(1e-3, 10)
    return _mostly_free(draw, _t_channel(draw, "t", total / (1 + 1 / ratio), total / (1 + ratio)))


def _fusion(draw: Draw) -> Point:
    point = _t_channel(draw, draw.among(*_QUARKS, "mu"), m := draw.between(100, 2e4), 0.0)
    binding = find_levels(theory_of(point["model"]).force, m, 3).binding_energy[draw.among(0, 0, 1, 2)]
    return point | {"m_chi": m * (1 - draw.near(binding) / 2), "yukawa": draw.between(0.3, 3)}


def _anywhere(draw: Draw) -> Point:
    m = draw.between(50, 1e5)
    return _t_channel(draw, draw.among(*_QUARKS, *_LEPTONS), m, m / (1 + draw.between(0.01, 1e6)))


def _own_width(draw: Draw) -> Point:
    model, m = draw.among("QCD-SU", "QCD-FD", "QED-S", "QED-F", "dQED-F", "dQCD-S"), draw.between(100, 1e6)
    partner = draw.among({"splitting": m * draw.between(1e-7, 0.1)}, {"m_chi": m * draw.between(1e-9, 0.9)})
    rates = draw.among(
        {}, {"sigma_chi_x": draw.between(1e-3, 1) / m**2, "sigma_chi_chi": draw.between(1e-6, 1) / m**2}
    )
    return {
        "model": model,
        "m": m,
        "width": draw.among(None, *[m * draw.between(1e-28, 1e-8)] * 3),
        **partner,
        **rates,
    }


def _new_level(draw: Draw) -> Point:
    m, alpha, xi = draw.between(300, 3e4), draw.between(0.02, 0.4), critical_xi(draw.among(0, 0, 1, 2, 3))
    model, attraction = draw.among(("dQED-S", 1), ("dQED-F", 1), (Model(colours=2, representation=3), 2))
    mass = m * alpha / 2 / draw.near(float(xi[draw.among(0, 0, 1, 2)]))
    return {"model": model, "m": m, "alpha": alpha / attraction, "boson_mass": mass, "n_max": 5}


# Each kind, and how many of a hundred points it has.
KINDS: dict[str, tuple[Callable[[Draw], Point], int]] = {
    "small splitting": (_small_splitting, 22),
    "threshold of a decay": (_decay_threshold, 20),
    "threshold of an annihilation": (_annihilation_threshold, 14),
    "pole of the top": (_top_pole, 10),
    "level at twice m_chi": (_fusion, 12),
    "t-channel, anywhere": (_anywhere, 8),
    "width of the user's": (_own_width, 11),
    "new level of a massive boson": (_new_level, 3),
}


def hard_points(part: str, hundreds: int) -> list[tuple[str, Point]]:
    """So many hundred points, each with its kind."""
    draw = Draw(f"hard points {part}")
    return [(kind, make(draw)) for kind, (make, share) in KINDS.items() for _ in range(share * hundreds)]
