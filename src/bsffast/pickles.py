"""Where pickles find their classes.

A new pickle names public addresses only, so that a class can move. For those of earlier releases, each module
that has gone is listed here with the modules that now have its names.
"""

import sys
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType
from typing import Any

_COUPLINGS = ("theory.couplings", "theory.beta_functions")
OLD_ADDRESSES = {
    "diagnostics": ("validity.categories",),
    "models": ("theory.models",),
    "physics.couplings": ("theory.sampling",),
    "physics.running": _COUPLINGS,
    "relic.doubts": ("validity.findings",),
    "theory.running": _COUPLINGS,
    "validity.doubts": ("validity.findings",),
}


class _OldAddress(ModuleType):
    """A module that has gone. It loads nothing until a pickle asks for a name."""

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("__"):
            for home in OLD_ADDRESSES[self.__name__.removeprefix("bsffast.")]:
                if hasattr(module := import_module(f"bsffast.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


sys.modules.update({f"bsffast.{old}": _OldAddress(f"bsffast.{old}") for old in OLD_ADDRESSES})


def publish(module: str, members: Iterable[Any]) -> None:
    """Give these classes and functions the address of the public module that exports them."""
    for member in members:
        member.__module__ = module
