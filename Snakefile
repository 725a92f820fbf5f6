# bsffast: tables, cross-checks and figures from first principles. See docs/workflow.md.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

ROOT = Path(workflow.basedir)
sys.path.insert(0, str(ROOT / "src"))


configfile: ROOT / "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"


rule all:
    default_target: True
    input:
        DEFAULT_TARGETS,


include: "workflow/rules/tables.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/beyond.smk"
include: "workflow/rules/t_channel.smk"
include: "workflow/rules/massive_bosons.smk"
include: "workflow/rules/improved.smk"
include: "workflow/rules/scans.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/package.smk"


if workflow.is_main_process:
    GUARDS.settle(STAMPS.current, [RESULTS, FIGURES])


onstart:
    STAMPS.forget_others()
    if (minutes := table_minutes(list(FAMILIES.values()))) > 1:
        logger.warning(
            f"Computing this config's tables from nothing takes about {minutes:.0f} core-minutes."
        )


onsuccess:
    record_run(PLAN.config, RESULTS, GUARDS, STAMPS)
    for omission in OMISSIONS:
        logger.warning(omission)
    say_which_scans_have_gaps()


onerror:
    say_which_scans_have_gaps()
