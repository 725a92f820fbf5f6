"""The import name and settings of the paper's appendix. This is bsffast, not the authors' code.

C_POT_SCALE is the C in the scale q = m √(C/x) at which a callable `alpha` is evaluated.
WARN_UNI = False turns the unitarity warnings off. Both also apply to `bsffast.fastXS`.
"""

import sys
from types import ModuleType
from typing import Any

from bsffast import fastXS
from bsffast.arguments import positive_number
from bsffast.lookup import settings

__all__ = ["C_POT_SCALE", "WARN_UNI", "fastXS"]

C_POT_SCALE = settings.potential_scale
WARN_UNI = settings.warn_unitarity


class _ModuleWithSettings(ModuleType):
    """Hands assignments on to the look-up, and refuses a bad one where it is made."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "C_POT_SCALE":
            settings.potential_scale = positive_number(name, value)
        elif name == "WARN_UNI":
            settings.warn_unitarity = bool(value)
        super().__setattr__(name, value)


sys.modules[__name__].__class__ = _ModuleWithSettings
