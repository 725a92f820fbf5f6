"""The names and settings of the authors' Python module. This is bsffast, not the authors' code.

These can be set, and then apply to every look-up in this process:

    C_POT_SCALE        The C in the scale q = m √(C/x) at which a callable `alpha` is evaluated
    WARN_UNI           False turns the unitarity warnings off
    DEFAULT_SCHEME     What `alpha=None` means for SM QCD
    ALPHA_EM_DEFAULT   And for the QED models

The other names describe the shipped tables, and can only be read.
"""

import importlib
import sys
from types import ModuleType
from typing import Any

import numpy as np

from bsffast.basics.arguments import positive_array, positive_number, real_array, scheme_name
from bsffast.lookup import settings
from bsffast.lookup.frozen import NoSchemeError
from bsffast.lookup.manifest import SHIPPED_FOLDER
from bsffast.lookup.tables import ShippedReads
from bsffast.theory import constants, models
from bsffast.validity.categories import IgnoredCouplingWarning
from bsffast.validity.filters import warn
from bsffast.validity.rules import UNITARITY_FIT

C_POT_SCALE = settings.potential_scale
WARN_UNI = settings.warn_unitarity
DEFAULT_SCHEME = settings.default_scheme
ALPHA_EM_DEFAULT = settings.alpha_em

ALPHA0_DEFAULT = constants.REFERENCE_ALPHA
M0_DEFAULT = constants.REFERENCE_MASS
M_TOP = constants.TOP_MASS
DATA_DIR = SHIPPED_FOLDER
UNI_FIT_A, UNI_FIT_B, UNI_FIT_C = UNITARITY_FIT

# Each setting's name in the look-up, and its check.
_SETTINGS: dict[str, tuple[str, Any]] = {
    "C_POT_SCALE": ("potential_scale", positive_number),
    "WARN_UNI": ("warn_unitarity", lambda _, value: bool(value)),
    "DEFAULT_SCHEME": ("default_scheme", lambda _, value: scheme_name(value)),
    "ALPHA_EM_DEFAULT": ("alpha_em", positive_number),
}
_INSTEAD = {
    "ALPHA0_DEFAULT": "pass alpha to fastXS",
    "M0_DEFAULT": "pass m to fastXS",
    "M_TOP": "mix QED-FexclTop and QED-FinclTop yourself",
    "DATA_DIR": "read other tables with bsffast.load_tables",
    **dict.fromkeys(("UNI_FIT_A", "UNI_FIT_B", "UNI_FIT_C"), "set WARN_UNI = False and apply your own fit"),
}
_DEFAULTS = {
    "C_POT_SCALE": 2.0,
    "WARN_UNI": True,
    "DEFAULT_SCHEME": "cutoff",
    "ALPHA_EM_DEFAULT": constants.ALPHA_EM,
}

__all__ = ["fastXS", *_SETTINGS, *_INSTEAD]

_reads = ShippedReads(default="none")


def fastXS(model: str, x: Any, m: Any, alpha: Any = None, *, c_pot_scale: Any = None) -> Any:
    """`bsffast.fastXS` for the paper's physics, which like the authors' takes any `alpha` that they do.

    A model with a frozen coupling ignores a scheme, and one that runs ignores a number. No force gives 0.
    """
    try:
        read = _reads[model]
    except (KeyError, TypeError):
        read = _reads.add(model)
    try:
        return read(x, m, alpha, c_pot_scale)
    except NoSchemeError:
        scheme = scheme_name(alpha)
    except ValueError:
        if not np.any(vanishes := _where_alpha_vanishes(x, m, alpha, c_pot_scale)):
            raise
        return _with_vanishing_alpha(model, x, m, alpha, c_pot_scale, vanishes)
    warn(
        f"{model} has a frozen coupling, so {scheme!r} is ignored and its default is used",
        IgnoredCouplingWarning,
    )
    return read(x, m, None)


def _couplings(x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Any:
    if not callable(alpha):
        return real_array("alpha", alpha)
    scales = positive_array("m", m) * np.sqrt(
        (c_pot_scale or settings.potential_scale) / positive_array("x", x)
    )
    return np.vectorize(alpha, otypes=[float])(scales)


def _where_alpha_vanishes(x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Any:
    return not (alpha is None or isinstance(alpha, str)) and _couplings(x, m, alpha, c_pot_scale) == 0


def _with_vanishing_alpha(model: str, x: Any, m: Any, alpha: Any, c_pot_scale: Any, vanishes: Any) -> Any:
    """The other points are looked up as usual."""
    couplings = _couplings(x, m, alpha, c_pot_scale)
    if models.CATALOGUE[models.catalogue_name(model)].model.frozen_alpha is None:
        return fastXS(model, x, m, couplings + vanishes)
    x, m, couplings = np.broadcast_arrays(positive_array("x", x), positive_array("m", m), couplings)
    values, acts = np.zeros(x.shape), couplings != 0
    values[acts] = fastXS(model, x[acts], m[acts], couplings[acts])
    return values if values.ndim else float(values)


class _Copy:
    """This module as a worker process gets it: with the sender's settings, which stay out of its own."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.__dict__.update(values)

    def fastXS(self, model: str, x: Any, m: Any, alpha: Any = None, *, c_pot_scale: Any = None) -> Any:
        """`BSFfast.fastXS` under those settings."""
        sent = self.__dict__
        if alpha is None:
            own = models.CATALOGUE[models.catalogue_name(model)].model.coupling
            alpha = {"cutoff": sent["DEFAULT_SCHEME"], constants.ALPHA_EM: sent["ALPHA_EM_DEFAULT"]}.get(own)
        return fastXS(
            model, x, m, alpha, c_pot_scale=sent["C_POT_SCALE"] if c_pot_scale is None else c_pot_scale
        )

    def __setattr__(self, name: str, value: Any) -> None:
        self.__dict__[name] = _checked(self, name, value)


def _checked(module: object, name: str, value: Any) -> Any:
    """Refuse a setting that is bad, or that cannot be honoured, where it is made."""
    if name in _INSTEAD and value != getattr(module, name) and str(value) != str(getattr(module, name)):
        raise ValueError(f"BSFfast.{name} describes the shipped tables and cannot be set; {_INSTEAD[name]}")
    return _SETTINGS[name][1](name, value) if name in _SETTINGS else value


class _ModuleWithSettings(ModuleType):
    """Hands assignments on to the look-up."""

    def __setattr__(self, name: str, value: Any) -> None:
        value = _checked(self, name, value)
        if name in _SETTINGS:
            setattr(settings, _SETTINGS[name][0], value)
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        if all(getattr(self, name) == value for name, value in _DEFAULTS.items()):
            return importlib.import_module, (self.__name__,)
        return _Copy, ({name: getattr(self, name) for name in (*_SETTINGS, *_INSTEAD)},)


sys.modules[__name__].__class__ = _ModuleWithSettings
