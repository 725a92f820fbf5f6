"""The calls that predict nature, with include="none" unless a test says otherwise.

Most tests are of the solver, of an input or of a value in the paper's physics, which is also the quickest.
"""

from functools import partial
from types import SimpleNamespace

import bsffast


def _of_the_paper(module, *calls):
    names = {name: getattr(module, name) for name in module.__all__}
    return SimpleNamespace(**names | {name: partial(names[name], include="none") for name in calls})


relic = _of_the_paper(bsffast.relic, "density", "evolve", "rates", "solve", "summary", "uncertainty")
superwimp = _of_the_paper(bsffast.superwimp, "dark_matter_mass", "evolve")
annihilationXS = partial(bsffast.annihilationXS, include="none")
vacuumXS = partial(bsffast.vacuumXS, include="none")

# For the Standard Model's forces this name adds nothing, but unlike "none" it warns of all that is left out.
WITH_WARNINGS = "dark_radiation"
