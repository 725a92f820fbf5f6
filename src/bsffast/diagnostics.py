"""The address under which stored pickles find the warnings and `Caveat`."""

from .validity.categories import *  # noqa: F403
