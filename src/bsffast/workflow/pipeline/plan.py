"""What a config asks for: its families, their tables, and which analyses they allow."""

import dataclasses
import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...basics.arguments import SCHEMES, STATIC_N_MAX_LIMIT
from ...compute.table_grid import with_quark_thresholds
from ...lookup.manifest import IMPROVED_MODELS, IMPROVED_OCTET, Entry, entry_for, table_scheme
from ...lookup.table_sets import TableFolder
from ...physics.spectra import check_boson_mass
from ...theory.beta_functions import RunningInFile
from ...theory.constants import ALPHA_EM, REFERENCE_MASS
from ...theory.conventions import CONVENTIONS
from ...theory.couplings import Coupling, FrozenCoupling, RunningCoupling
from ...theory.inclusions import INCLUSIONS
from ...theory.models import CATALOGUE, listed_particle, tabulated_parts
from ...theory.particle import Particle
from ...theory.request import coupling_in_config, particle_in_config
from ...theory.stored import as_stored
from ...theory.theory import Summation, Theory
from ...theory.user_function import fingerprint
from .config import ConfigError, axis_nodes, blaming
from .family import FROZEN, Family
from .scans import checked_scan

_FIGURE_MODELS = ("QCD-SU", "QCD-SD", "QCD-S", "dQCD-S", "dQED-S")


class Plan:
    """The work that a checked config describes. Building it, and `check_inputs`, complete its checks."""

    def __init__(self, config: dict[str, Any]) -> None:
        self.config = config
        # Each set of conventions and of inclusions has its own folders, so that they never mix.
        include = config["include"] or ()
        subfolders = [config["conventions"]] * (config["conventions"] != "paper")
        subfolders += ["with-" + ("all" if include == INCLUSIONS else "-".join(include))] * bool(include)
        self.results = Path(config["results_dir"], *subfolders)
        self.figures = Path(config["figures_dir"], *subfolders)
        self._grids = {
            kind: {name: self._axis(f"grids.{kind}", name, axis) for name, axis in axes.items()}
            for kind, axes in config["grids"].items()
        }
        self.custom_entries: dict[str, Entry] = {}
        # Further decays and unitarity break the rescaling law of a frozen coupling, so it is computed alone.
        frozen = (self._listed(name) for name in config["models"] if CATALOGUE[name].model.frozen_alpha)
        alone = {theory.name: theory for theory in frozen if not theory.obeys_rescaling}
        self.families = self.catalogue_families(name for name in config["models"] if name not in alone)
        for name, theory in alone.items():
            with blaming("include"):
                theory.check_unmixed()
                self.families[f"custom-{name}"] = self._custom_family(theory, {})
        for name, spec in config["custom_models"].items():
            with blaming(f"custom_models.{name}"):
                theory = self._theory(name, particle_in_config(spec), spec["coupling"], spec.get("include"))
                self.families[f"custom-{name}"] = self._custom_family(theory, spec)
        self.family_of = {stem: label for label, family in self.families.items() for stem in family.tables}
        self.scans = {
            name: checked_scan(name, entry, config["include"])
            for name, entry in (config["scans"] or {}).items()
        }
        released = config["released_tables"]
        with blaming("released_tables"):
            self._released = TableFolder(released) if released else None
        self.released_files = self._released.files if self._released else {}

    def check_inputs(self) -> None:
        """Refuse a broken released table or running coupling. It takes a moment, so jobs do not repeat it."""
        if self._released:
            with blaming("released_tables"):
                for stem in self.released_files:
                    self._released.nodes(stem)
        for label, family in self.families.items():
            if family.shared.coupling.runs:
                with blaming("alpha_s" if label == "QCD" else label.replace("custom-", "custom_models.", 1)):
                    coupling = family.force(family.schemes[0]).coupling
                    coupling.sampled.breaks(coupling.ir_scale, max(family.masses[-1], coupling.ir_scale))

    @functools.cached_property
    def improved(self) -> "Plan":
        """That of the models under SM QCD and the gluino, with include: all, on this config's grid."""
        gluino = listed_particle(IMPROVED_OCTET).quantum_numbers | {"coupling": "SM"}
        has_octets = self.config["conventions"] == "paper"  # the authors' tables say nothing of them
        alone: dict[str, Any] = {
            "models": IMPROVED_MODELS,
            "custom_models": {IMPROVED_OCTET: gluino} if has_octets else {},
            "scans": {},
            "released_tables": None,
        }
        n_max = min(self.config["n_max"], STATIC_N_MAX_LIMIT)
        return Plan(self.config | alone | {"include": INCLUSIONS, "n_max": n_max})

    @property
    def improved_families(self) -> dict[str, Family]:
        """Its families, under labels of their own."""
        return {f"improved-{label}": family for label, family in self.improved.families.items()}

    @property
    def missing_for_figures(self) -> str:
        """Why the paper's figures and claims cannot be built from this config; empty if they can."""
        if self.config["include"]:
            return "they are the paper's, and so need a config without include"
        if absent := [name for name in _FIGURE_MODELS if name not in self.config["models"]]:
            return f"they need the models {', '.join(absent)}"
        running, frozen = self.families["QCD"], self.families["dQCD"]
        wanted = ((running.masses, 1e2, 1e7), (running.x, 1, 1e7), (frozen.x, 1, 1e6))
        if any(nodes[0] > low or nodes[-1] < high for nodes, low, high in wanted):
            return "they need grids with m from 1e2 to 1e7 GeV, x from 1 to 1e7 (running) and to 1e6 (frozen)"
        return ""

    def catalogue_families(self, names: Iterable[str]) -> dict[str, Family]:
        """The families that tabulate these catalogue models."""
        needed = {part for name in names for part in tabulated_parts(name)}
        groups: dict[str, list[Theory]] = {}
        for name in (name for name in CATALOGUE if name in needed):
            theory = self._listed(name)
            label = (
                "QCD" if theory.coupling.runs else "U1" if theory.particle.multiplet.is_abelian else "dQCD"
            )
            if theory.force.photon:  # in the potential, so that each charge has its own states
                label += f"-charge{round(3 * abs(theory.particle.charge or 0))}"
            groups.setdefault(label, []).append(theory)
        return {label: self._family(group) for label, group in groups.items()}

    def _axis(self, key: str, name: str, axis: dict[str, float]) -> list[float]:
        return axis_nodes(f"{key}.{name}", axis, self.config["n_max"] if name == "x" else 1)

    def _listed(self, name: str) -> Theory:
        alpha = CATALOGUE[name].model.frozen_alpha
        return self._theory(name, listed_particle(name), "SM" if alpha in (None, ALPHA_EM) else alpha)

    def _theory(self, name: str, particle: Particle, given: Any, include: Any = None) -> Theory:
        """`given` is a coupling as a config spells it. An `include` takes the place of the config's."""
        key, coupling = f"custom_models.{name}.coupling", None
        if isinstance(given, dict):
            coupling = _coupling_in_file(key, given)
        with blaming(key):
            coupling = coupling or coupling_in_config(given, particle.colours, self.config["alpha_s"])
        conventions, summation = CONVENTIONS[self.config["conventions"]], Summation(self.config["n_max"])
        is_photon = coupling == FrozenCoupling(ALPHA_EM) and particle.colours == 1
        theory = Theory(particle, coupling, conventions, summation, is_electromagnetism=is_photon, name=name)
        return theory.including(self.config["include"] if include is None else include).as_tabulated

    def _family(self, theories: list[Theory]) -> Family:
        if theories[0].static and self.config["n_max"] > STATIC_N_MAX_LIMIT:
            raise ConfigError("n_max", f"with static_potential it must be at most {STATIC_N_MAX_LIMIT}")
        stored = {theory.name: as_stored(theory) for theory in theories}
        if not theories[0].coupling.runs:
            return Family(stored, [FROZEN], [REFERENCE_MASS], self._grids[FROZEN]["x"])
        grid = self._grids["running"]
        return Family(stored, list(SCHEMES), grid["m"], grid["x"], self.config["masses_per_job"])

    def _custom_family(self, theory: Theory, spec: dict[str, Any]) -> Family:
        name, key = theory.name, f"custom_models.{theory.name}"
        entry = self.custom_entries[name] = entry_for(theory.with_scheme(spec.get("schemes", SCHEMES)[0]))
        if not theory.coupling.runs:
            if entry.default_alpha * entry.binding_factor >= 2:
                raise ConfigError(key, "the force is so strong that the binding energy exceeds the mass")
            if "schemes" in spec or "m" in spec.get("grid", {}):
                raise ConfigError(key, "a frozen coupling has neither 'schemes' nor a grid in m")
        elif "schemes" in spec and not theory.coupling.scheme:
            raise ConfigError(f"{key}.schemes", "this coupling has no infrared schemes")
        family = self._family([theory])
        check_boson_mass(
            theory.force,
            self._axis(f"{key}.grid", "m", spec["grid"]["m"])[0]
            if "m" in spec.get("grid", {})
            else family.masses[0],
        )
        grid = {axis: self._axis(f"{key}.grid", axis, nodes) for axis, nodes in spec.get("grid", {}).items()}
        return dataclasses.replace(
            family,
            schemes=spec.get("schemes", family.schemes)
            if theory.coupling.scheme
            else [table_scheme(theory.coupling) or FROZEN],
            masses=with_quark_thresholds(theory, grid.get("m", family.masses)),
            x=grid.get("x", family.x),
        )


def _coupling_in_file(key: str, given: dict[str, Any]) -> Coupling | None:
    """Check the keys of a running coupling, and give it if it names a function; else it describes SU(N)."""
    from_file = "file" in given
    needed = {"file", "function", "ir_scale"} if from_file else {"flavours", "alpha", "scale", "ir_scale"}
    if missing := needed - set(given):
        raise ConfigError(f"{key}.{min(missing)}", "this key is missing")
    if surplus := set(given) - needed - {"reads" if from_file else "loops"}:
        raise ConfigError(f"{key}.{min(surplus)}", f"this key does not go with {', '.join(sorted(needed))}")
    if not from_file:
        return None
    reads = given.get("reads", [])
    reads = [reads] if isinstance(reads, str) else reads
    if absent := [name for name in reads if not Path(name).is_file()]:
        raise ConfigError(f"{key}.reads", f"{absent[0]} is not a file")
    scales = [given["ir_scale"] * 10**decade for decade in range(12)]
    with blaming(f"{key}.file"):
        sha256 = fingerprint(given["file"], given["function"], scales, reads)
    return RunningCoupling(RunningInFile(given["file"], given["function"], sha256), given["ir_scale"])
