# The checked config, the targets that it allows, and helpers for the rules.

import dataclasses
import os

from snakemake.exceptions import WorkflowError

from bsffast.basics.grids import GRIDS
from bsffast.basics.textfiles import read_text
from bsffast.lookup.abelian_sums import DEPLETING
from bsffast.lookup.manifest import table_stem
from bsffast.theory.models import CATALOGUE
from bsffast.workflow.pipeline.config import checked_config
from bsffast.workflow.pipeline.plan import Plan
from bsffast.workflow.pipeline.provenance import record_run
from bsffast.workflow.pipeline.receipts import Guards, checksum
from bsffast.workflow.pipeline.resources import Cost, table_minutes
from bsffast.workflow.pipeline.scan_schema import read_schema
from bsffast.workflow.pipeline.scans import rows_without_answer
from bsffast.workflow.pipeline.stamps import Stamps, source_hash
from bsffast.workflow.pipeline.yaml_traps import check_config_text

if any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method):
    raise WorkflowError(
        "--use-conda is not offered: jobs run in Snakemake's own environment. "
        "Make that with `conda env create -f environment.yml`, and leave the flag out."
    )

try:
    for path in workflow.overwrite_configfiles or ():
        check_config_text(read_text(Path(path)))
    PLAN = Plan(checked_config(config, read_schema(ROOT / "workflow/schemas/config.schema.yaml")))
    if workflow.is_main_process:
        PLAN.check_inputs()
except ValueError as error:
    raise WorkflowError(str(error)) from None

FAMILIES, CHECKS = PLAN.families, PLAN.config["checks"]
IMPROVED = PLAN.improved_families
ALL_FAMILIES = FAMILIES | IMPROVED
RESULTS, FIGURES = PLAN.results, PLAN.figures
WORK, LOGS = RESULTS / "work", RESULTS / "logs"
STAMPS = Stamps(WORK / "settings")
GUARDS = Guards(WORK / "guards")
guard = GUARDS.named
# Each rule names the environment that all of them run in, as `snakemake --lint` asks.
ENVIRONMENT = str(ROOT / "environment.yml")

# Every job has one BLAS thread: Snakemake sets OMP_NUM_THREADS and its kin to the rule's `threads`.
# The two paths come through the environment: in `params`, a change to either would rerun every job.
os.environ.update(BSFFAST_PYTHON=sys.executable, BSFFAST_STEP=str(ROOT / "workflow/scripts/run_step.py"))
RUN_STEP = (
    '"$BSFFAST_PYTHON" "$BSFFAST_STEP" {params:q} --inputs {input:q} --outputs {output:q} >{log:q} 2>&1'
)

MANIFEST = str(RESULTS / "tables/manifest.json")
TABLE_FILES = [str(RESULTS / f"tables/{stem}.csv") for stem in PLAN.family_of]
TABLES = [*TABLE_FILES, MANIFEST]
EXPORTS = [
    str(RESULTS / "exports" / name)
    for name in ("c/BSFfast.c", "c/BSFfast.h", "mathematica/BSFfast.m", "mathematica/BSFfast.dat")
]

# What each figure draws, below RESULTS.
FIGURE_DATA = {
    "figure1": ["figure_data/cross_sections.csv"],
    "figure2": ["checks/rescaling_running.csv"],
    "figure3": ["checks/unitarity_sm.csv"],
    "figure4": ["figure_data/cross_sections.csv"],
    "figure5": ["checks/unitarity_dark.csv", "checks/unitarity_fit.json"],
    "figure6": ["figure_data/superwimp.csv"],
    "convergence": ["checks/convergence.csv"],
    "released": ["released_comparison/points.csv"],
    "released_causes": ["released_comparison/drift.csv", "released_comparison/dip.csv"],
    "splitting": ["figure_data/splitting.csv", "figure_data/strip_bands.csv"],
    "improved": ["figure_data/improved.csv"],
    "conversion": ["figure_data/conversion.csv"],
    "massive_bosons": [
        "figure_data/multiplets.csv",
        "figure_data/hypercharged.csv",
        "figure_data/dark_photon.csv",
    ],
}

CAUSES_NEED = ["QCD-SU_plateau", "QCD-SU_cutoff"]

DEFAULT_TARGETS = [*TABLES, *EXPORTS, str(RESULTS / "checks/accuracy.md"), str(RESULTS / "table1.md")]
DRAWN, OMISSIONS = ["convergence"], []
if PLAN.missing_for_figures:
    OMISSIONS.append(f"The paper's figures and the claims report were not built: {PLAN.missing_for_figures}.")
else:
    DRAWN += [f"figure{number}" for number in range(1, 7)]
    DEFAULT_TARGETS += [str(RESULTS / "claims.md"), str(RESULTS / "claims.json")]
    DEFAULT_TARGETS.append(str(RESULTS / "checks/theory_error.csv"))
if PLAN.released_files:
    DRAWN += ["released", "released_causes"] if set(CAUSES_NEED) <= set(PLAN.released_files) else ["released"]
    DEFAULT_TARGETS.append(str(RESULTS / "checks/released_summary.csv"))
else:
    OMISSIONS.append(
        "The comparison with the authors' released tables was not run: set released_tables to their folder. "
        "Any checks/released_summary.csv and figures named released* are from an earlier run."
    )
DEFAULT_TARGETS += [str(FIGURES / f"{name}.{ending}") for name in DRAWN for ending in ("pdf", "png")]

# The authors' tables are compared whichever models the config asks for.
RELEASED_FAMILIES = {
    label: family
    for label, family in PLAN.catalogue_families(CATALOGUE).items()
    if any(stem in PLAN.released_files for stem in family.tables)
}


def step(name, *wildcards):
    """The arguments that run `module:function` of bsffast.workflow on the values of these wildcards."""
    return [name, *(f"{{{wildcard}}}" for wildcard in wildcards)]


def stamp(module, **settings):
    """A rule's first input, which changes whenever its settings or its source do."""
    return STAMPS.for_module(module, settings)


def family_stamp(module, families=FAMILIES, **settings):
    """The same, for a rule with a wildcard that names a family or a table."""
    stamps = {label: stamp(module, **family.as_settings(), **settings) for label, family in families.items()}
    return lambda wildcards: stamps[wildcards.get("family") or PLAN.family_of[wildcards.table]]


def qcd_stamp(module, models=("QCD-SU", "QCD-S"), **settings):
    """The same, for the analyses of the paper, which compute with SM QCD as the config sets it."""
    family, *_ = PLAN.catalogue_families(models).values()  # several only with an include
    return stamp(module, **family.as_settings(), **settings)


def resources_for(cost):
    """Memory and run time from a function of the wildcards that gives the job's `Cost`."""
    return {
        "mem_mb": lambda wildcards, attempt: cost(wildcards).mem_mb(attempt),
        "runtime": lambda wildcards, attempt: cost(wildcards).minutes(attempt),
    }


def batch_resources():
    return resources_for(lambda wildcards: Cost.of_batch(ALL_FAMILIES[wildcards.family]))


def check_resources(n_max, masses, temperatures, families=FAMILIES):
    size = n_max, masses, temperatures
    return resources_for(lambda w: Cost(*size, families[w.family].models, families[w.family].shared.static))


def fixed_resources(*size):
    return resources_for(lambda wildcards: Cost(*size))


def batches_of(label, scheme):
    return [
        str(WORK / f"network/{label}/{scheme}/{batch}.npz")
        for batch in range(len(ALL_FAMILIES[label].batches))
    ]


def batches_of_table(wildcards):
    label = PLAN.family_of[wildcards.table]
    return batches_of(label, FAMILIES[label].tables[wildcards.table][1])


def parts_of_check(wildcards):
    return [
        str(WORK / f"{wildcards.check}/{label}/{scheme}.csv")
        for label, family in FAMILIES.items()
        for scheme in family.schemes
    ]


def released_files_of(label, scheme):
    stems = [table_stem(name, scheme) for name in RELEASED_FAMILIES[label].theories]
    return [str(PLAN.released_files[stem]) for stem in stems if stem in PLAN.released_files]


def released_files_for_causes():
    if not set(CAUSES_NEED) <= set(PLAN.released_files):
        raise WorkflowError(f"config key 'released_tables': name a folder with {' and '.join(CAUSES_NEED)}")
    stems = [*CAUSES_NEED, "QCD-SD_cutoff"]
    return [str(PLAN.released_files[stem]) for stem in stems if stem in PLAN.released_files]


def released_parts(wildcards):
    if not PLAN.released_files:
        raise WorkflowError("config key 'released_tables': name the folder with the authors' tables")
    return [
        str(WORK / f"released/{label}/{scheme}/{conventions}.csv")
        for label, family in RELEASED_FAMILIES.items()
        for scheme in family.schemes
        for conventions in ("paper", "released")
        if released_files_of(label, scheme)
    ]


def garny_heisig_grid(wildcards):
    if not PLAN.config["garny_heisig_grid"]:
        raise WorkflowError("config key 'garny_heisig_grid': name the file with the points of their Figure 9")
    return PLAN.config["garny_heisig_grid"]


def tables_for_figures(wildcards):
    if PLAN.missing_for_figures:
        raise WorkflowError(f"this config cannot build the paper's figures: {PLAN.missing_for_figures}")
    return TABLES


def scan_plots(wildcards):
    if not PLAN.scans:
        raise WorkflowError("config key 'scans': there is none; docs/scans.md shows how to write one")
    return [str(RESULTS / f"scans/{name}.png") for name in PLAN.scans]


def shifts_of_scan(wildcards):
    return [str(Path(batch).with_suffix(".shifts")) for batch in batches_of_scan(wildcards)]


def batches_of_improved(wildcards):
    label = IMPROVED_FAMILY_OF[wildcards.table]
    return batches_of(label, IMPROVED[label].tables[wildcards.table][1])


def batches_of_scan(wildcards):
    return [
        str(WORK / f"scans/{wildcards.scan}/{batch}.csv")
        for batch in range(PLAN.scans[wildcards.scan].batches)
    ]


def say_which_scans_have_gaps():
    """On the console, since the warnings of a job go to its log."""
    current = GUARDS.own_results(STAMPS.current) if PLAN.scans else {}
    for name, scan in PLAN.scans.items():
        path = RESULTS / f"scans/{name}.csv"
        if str(path) in current and (empty := rows_without_answer(path)):
            logger.warning(
                f"Scan {name}: {empty} of {scan.size} points have no answer, and are empty in {path}. "
                f"The logs in {LOGS / 'scan_batch' / name} say why."
            )


def scan_minutes(wildcards, attempt):
    """Half a second for each density, 30 of them for a search and ten times that for a band, leave a margin."""
    scan = PLAN.scans[wildcards.scan]
    densities = (30 if scan.solve else 1) * (10 if scan.uncertainty else 1)
    return attempt * (5 + min(scan.points_per_job, scan.size) * densities // 120)
