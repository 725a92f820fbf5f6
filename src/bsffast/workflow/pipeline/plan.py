"""What a config asks for: its families, their tables, and which analyses they allow."""

import dataclasses
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...arguments import SCHEMES
from ...compute.model_family import FROZEN, Family, with_quark_thresholds
from ...lookup.manifest import Entry, entry_for, particle_of
from ...lookup.tables import TableFolder
from ...models import CATALOGUE, REFERENCE_ALPHA, REFERENCE_MASS, tabulated_parts
from ...theory.conventions import check_conventions
from ...theory.user_function import fingerprint
from .config import ConfigError, axis_nodes, blaming

_FIGURE_MODELS = ("QCD-SU", "QCD-SD", "QCD-S", "dQCD-S", "dQED-S")


class Plan:
    """The work that a checked config describes. Building it, and `check_inputs`, complete its checks."""

    def __init__(self, config: dict[str, Any]) -> None:
        self.config = config
        # Each set of conventions has its own folders, so the two never mix.
        subfolder = "" if config["conventions"] == "paper" else config["conventions"]
        self.results = Path(config["results_dir"], subfolder)
        self.figures = Path(config["figures_dir"], subfolder)
        self._grids = {
            kind: {name: self._axis(f"grids.{kind}", name, axis) for name, axis in axes.items()}
            for kind, axes in config["grids"].items()
        }
        self.custom_entries: dict[str, Entry] = {}
        self.families = self.catalogue_families(config["models"])
        for name, spec in config["custom_models"].items():
            with blaming(f"custom_models.{name}"):
                self.families[f"custom-{name}"] = self._custom_family(name, spec)
        self.family_of = {stem: label for label, family in self.families.items() for stem in family.tables}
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
            if family.runs:
                with blaming("alpha_s" if label == "QCD" else label.replace("custom-", "custom_models.", 1)):
                    coupling = family.running[family.schemes[0]]
                    coupling.sampled.breaks(coupling.ir_scale, max(family.masses[-1], coupling.ir_scale))

    @property
    def missing_for_figures(self) -> str:
        """Why the paper's figures and claims cannot be built from this config; empty if they can."""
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
        groups: dict[str, dict[str, Any]] = {}
        for name in (name for name in CATALOGUE if name in needed):
            model = CATALOGUE[name].model
            label = (
                "QCD" if isinstance(model.coupling, str) else "U1" if model.multiplet.is_abelian else "dQCD"
            )
            groups.setdefault(label, {})[name] = model.particle
        strong, frozen = {"alpha_s": self.config["alpha_s"]}, {FROZEN: REFERENCE_ALPHA}
        return {
            label: self._family(group, strong if label == "QCD" else frozen)
            for label, group in groups.items()
        }

    def _axis(self, key: str, name: str, axis: dict[str, float]) -> list[float]:
        return axis_nodes(f"{key}.{name}", axis, self.config["n_max"] if name == "x" else 1)

    def _family(self, particles: dict[str, Any], coupling: dict[str, Any]) -> Family:
        frozen = FROZEN in coupling
        grid = self._grids[FROZEN if frozen else "running"]
        return Family(
            particles,
            coupling,
            [FROZEN] if frozen else list(SCHEMES),
            grid.get("m", [REFERENCE_MASS]),
            grid["x"],
            self.config["n_max"],
            self.config["conventions"],
            1 if frozen else self.config["masses_per_job"],
        )

    def _custom_family(self, name: str, spec: dict[str, Any]) -> Family:
        key, given = f"custom_models.{name}", spec["coupling"]
        model = particle_of(spec)
        check_conventions(model, self.config["conventions"])
        if isinstance(given, dict):
            coupling, alpha = _running_spec(f"{key}.coupling", given), None
        elif isinstance(given, float):
            alpha = given
        elif given.upper() != "SM" or model.coupling is None:
            reason = f"expected a number, a running coupling, or SM with colours 1 or 3, got {given!r}"
            raise ConfigError(f"{key}.coupling", reason)
        else:
            coupling, alpha = {"alpha_s": self.config["alpha_s"]}, model.frozen_alpha
        entry = self.custom_entries[name] = entry_for(model, alpha, (name,), spec.get("schemes", SCHEMES)[0])
        if entry.kind != "running":
            coupling = {FROZEN: entry.reference_alpha}
            if entry.default_alpha * model.binding_factor >= 2:
                raise ConfigError(key, "the force is so strong that the binding energy exceeds the mass")
            if "schemes" in spec or "m" in spec.get("grid", {}):
                raise ConfigError(key, "a frozen coupling has neither 'schemes' nor a grid in m")
        family = self._family({name: model.particle}, coupling)
        grid = {axis: self._axis(f"{key}.grid", axis, nodes) for axis, nodes in spec.get("grid", {}).items()}
        masses = grid.get("m", family.masses)
        return dataclasses.replace(
            family,
            schemes=spec.get("schemes", family.schemes),
            masses=with_quark_thresholds(model, masses) if "alpha_s" in coupling else masses,
            x=grid.get("x", family.x),
        )


def _running_spec(key: str, given: dict[str, Any]) -> dict[str, Any]:
    """A `Family.coupling` from a config's mapping, which either names a function or describes SU(N)."""
    from_file = "file" in given
    needed = {"file", "function", "ir_scale"} if from_file else {"flavours", "alpha", "scale", "ir_scale"}
    if missing := needed - set(given):
        raise ConfigError(f"{key}.{min(missing)}", "this key is missing")
    if surplus := set(given) - needed - {"reads" if from_file else "loops"}:
        raise ConfigError(f"{key}.{min(surplus)}", f"this key does not go with {', '.join(sorted(needed))}")
    if not from_file:
        return {"dark": given}
    reads = given.get("reads", [])
    reads = [reads] if isinstance(reads, str) else reads
    if absent := [name for name in reads if not Path(name).is_file()]:
        raise ConfigError(f"{key}.reads", f"{absent[0]} is not a file")
    scales = [given["ir_scale"] * 10**decade for decade in range(12)]
    with blaming(f"{key}.file"):
        return {**given, "sha256": fingerprint(given["file"], given["function"], scales, reads)}
