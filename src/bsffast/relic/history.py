"""The result of one evolution."""

import contextlib
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.antiparticles import antiparticle_ratio
from ..boltzmann.checks import late_decay
from ..boltzmann.cosmology import decay_length
from ..boltzmann.lyman_alpha import least_mass
from ..boltzmann.omissions import doubts
from ..boltzmann.regime import leading_processes, made_by_mediators, regime
from ..boltzmann.sector import SIGMA_XX
from ..boltzmann.solution import Solution
from ..sectors.build import omissions_of
from ..sectors.point import Point, numbers_of
from ..theory.correction import never
from ..theory.inclusions import CORRECTIONS
from ..validity.findings import FAILURES, Advice, Doubt, Finding, change_in_words
from ..validity.kinds import KINDS

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """One evolution. Masses and the width are in GeV, and cross sections in GeV⁻².

    Attributes:
        omega_h2: Ωh² today. Each X that is left at the end counts as one χ, unless it outlives the Universe.
        doubts: What could change it by more than 1%, the largest first.
        x: m/T, with the dark temperature in a hidden sector. Yields are n a³ over the entropy of today.
        mediator_yield, equilibrium_yield: Y of X and its antiparticle, and its value in equilibrium.
        dark_matter_yield: Y of χ, or of X if that is the dark matter.
        annihilation, bound_states: ⟨σv⟩_ann with the user's own, and ⟨σv⟩_eff,BSF. The latter is held
            constant before x = 1 and once no X is left.
        regime: What decides Ωh²: "freeze-out", "coannihilation", "conversion-driven freeze-out", "freeze-in",
            "superWIMP" or "relativistic decoupling".
        leading_processes: Each that does over 2% of the annihilation, with its share; and then the same for
            conversion, if that is not in equilibrium.
        late_decay: A remark, if X decays after nucleosynthesis has begun.
        include: The names that `include` stood for.
        antiparticle_ratio: Y₋/Y₊ at the end, which is 1 without an asymmetry.
        lyman_alpha_mass: For freeze-in or a superWIMP, the least m_chi that the Lyman-α forest allows.
        species: If there are several, a history of each, with its own x and without doubts. The yields above
            are then their sums, and the mass, x, width and cross sections are those of the first.
    """

    model: str
    m: float
    m_chi: float | None
    width: float | None
    omega_h2: float
    doubts: tuple[Doubt, ...]
    x: Array
    mediator_yield: Array
    equilibrium_yield: Array
    dark_matter_yield: Array
    annihilation: Array
    bound_states: Array
    late_decay: str | None = None
    yukawa: float | None = None
    regime: str = ""
    leading_processes: tuple[tuple[str, float], ...] = ()
    include: tuple[str, ...] = ()
    species: tuple["History", ...] = ()
    antiparticle_ratio: float = 1.0
    lyman_alpha_mass: float | None = None

    def __repr__(self) -> str:
        species = self.species or (self,)
        lines = ["History of " + " and ".join(f"{each.model} at {numbers_of(each)}" for each in species)]
        lines.append(f"Ωh² = {self.omega_h2:.4g}" + (f" by {self.regime}" if self.regime else ""))
        if self.include:
            lines.append(f"including {', '.join(self.include)}")
        if leading := [f"{name} ({share:.0%})" for name, share in self.leading_processes[:6]]:
            lines.append(f"leading processes: {', '.join(leading)}")
        if lengths := [f"{each.decay_length:.3g}" for each in species if each.width is not None]:
            lines.append(f"decay length cτ = {', '.join(lengths)} m")
        if self.antiparticle_ratio != 1:
            lines.append(f"antiparticles over particles: {self.antiparticle_ratio:.3g}")
        if self.lyman_alpha_mass:
            lines.append(f"Lyman-α needs m_chi > {self.lyman_alpha_mass:.2g} GeV")
        lines += [f"in doubt by {change_in_words(doubt.effect)}: {doubt.kind}" for doubt in self.doubts]
        if self.late_decay:
            lines.append(self.late_decay)
        return "\n  ".join(lines)

    @property
    def temperature(self) -> Array:
        """T in GeV."""
        return self.m / self.x

    @property
    def decay_length(self) -> float:
        """cτ of X in metres; infinite if it has no width."""
        return decay_length(self.width)

    @property
    def doubt(self) -> float:
        """The size of the largest doubt, relative to Ωh²; 0 if there is none, and infinite if unknown."""
        return abs(self.doubts[0].effect) if self.doubts else 0.0

    def plot(self) -> "Figure":
        """The yields and cross sections against x. Save the matplotlib figure with `savefig`."""
        from ..plots.history import draw_history

        return draw_history(self)


def _of_one_species(point: Point, solution: Solution) -> History:
    nodes, reported, (mediator, partner) = solution.nodes, solution.yields.reported, solution.yields.values
    direct = [nodes.rates[each.identity] for each in solution.sector.reactions if each.term is SIGMA_XX]
    return History(
        model=point.name,
        m=point.m,
        m_chi=point.m_chi,
        width=point.width,
        omega_h2=solution.omega_h2,
        doubts=(),
        x=nodes.bath_x[reported],
        mediator_yield=mediator,
        equilibrium_yield=nodes.coefficients.equilibrium[reported],
        dark_matter_yield=mediator if point.m_chi is None else partner,
        annihilation=sum(direct[1:], direct[0])[reported],
        bound_states=solution.captured[reported],
        late_decay=late_decay(
            solution, bool(point.theory.particle.photon_coupling) or not point.theory.is_dark
        ),
        yukawa=point.yukawa,
        include=point.include or (),
    )


def _without_tables(found: Finding) -> Finding:
    """Tables are refused beside other levels or other cross sections, so such advice must say that too."""
    changing_theory = [each.name for each in CORRECTIONS if each.applies is not never]
    if found.kind != "truncated" and KINDS[str(found.kind)].correction not in changing_theory:
        return found
    return found._replace(
        advice=Advice(f"{found.advice.words}, if you leave tables out", *found.advice.arguments)
    )


def history_of(
    point: Point, solution: Solution, with_regime: bool = False, with_processes: bool = False
) -> tuple[History, tuple[Finding, ...]]:
    """A point's solution, and its doubts as findings. Its regime and its processes are made on request."""
    name = ""
    processes: tuple[tuple[str, float], ...] = ()
    labels = [f"species {place + 1}: " for place in range(len(point.members))] if point.others else [""]
    with contextlib.suppress(*FAILURES):  # a description must not cost the point
        name = regime(solution) if with_regime or with_processes else ""
        processes = leading_processes(solution, name, labels) if with_processes else ()
    species = tuple(map(_of_one_species, point.members, solution.members))
    found = doubts(solution, omissions_of(point, solution))
    if point.tables:
        found = tuple(map(_without_tables, found))
    history = replace(
        species[0], doubts=tuple(each.doubt for each in found), regime=name, leading_processes=processes
    )
    if made_by_mediators(solution):
        history = replace(history, lyman_alpha_mass=least_mass(solution))
    if point.asymmetry and (with_regime or with_processes):
        history = replace(history, antiparticle_ratio=antiparticle_ratio(solution))
    if not point.others:
        return history, found
    whole = replace(
        history,
        model=point.name,
        species=species,
        mediator_yield=solution.mediator_yield,
        equilibrium_yield=np.sum([each.equilibrium_yield for each in species], axis=0),
        late_decay=next(
            (label + each.late_decay for label, each in zip(labels, species, strict=True) if each.late_decay),
            None,
        ),
    )
    return whole, found
