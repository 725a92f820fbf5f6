# From the catalogue to the tables. A family is a set of models that one force binds.

# Shared by the three stages, so that a change reaches the network even where scratch files are gone.
PHYSICS = family_stamp("pipeline.stages", ALL_FAMILIES)


wildcard_constraints:
    family=r"[\w-]+",
    table=r"[\w-]+",
    scheme="cutoff|plateau|frozen",
    batch=r"\d+",


rule tables:
    input:
        TABLES,


rule rates:
    input:
        PHYSICS,
    output:
        temp(WORK / "rates/{family}/{scheme}/{batch}.npz"),
    log:
        LOGS / "rates/{family}/{scheme}/{batch}.log",
    priority: 3
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **batch_resources(),
    params:
        *step("pipeline.stages:rates", "scheme", "batch"),
    shell:
        RUN_STEP


rule thermal_averages:
    input:
        PHYSICS,
        rules.rates.output,
    output:
        temp(WORK / "thermal_averages/{family}/{scheme}/{batch}.npy"),
    log:
        LOGS / "thermal_averages/{family}/{scheme}/{batch}.log",
    # Later stages go first, so that few scratch files wait on the disk.
    priority: 1
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **batch_resources(),
    params:
        *step("pipeline.stages:thermal_averages", "scheme", "batch"),
    shell:
        RUN_STEP


rule network:
    input:
        PHYSICS,
        rules.rates.output,
        rules.thermal_averages.output,
    output:
        WORK / "network/{family}/{scheme}/{batch}.npz",
    log:
        LOGS / "network/{family}/{scheme}/{batch}.log",
    priority: 2
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **batch_resources(),
    params:
        *step("pipeline.stages:network", "scheme", "batch"),
    shell:
        RUN_STEP


rule table:
    input:
        family_stamp("pipeline.assembly"),
        guard("table-{table}", table=PLAN.family_of),
        batches_of_table,
    output:
        RESULTS / "tables/{table}.csv",
    log:
        LOGS / "table/{table}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.assembly:table", "table"),
    shell:
        RUN_STEP


rule manifest:
    input:
        stamp(
            "pipeline.assembly",
            families={label: dataclasses.asdict(family) for label, family in FAMILIES.items()},
            custom_models={name: entry.as_stored() for name, entry in PLAN.custom_entries.items()},
            settings={
                key: PLAN.config[key]
                for key in ("conventions", "n_max", "grids", "alpha_s", "custom_models")
            },
        ),
        guard("manifest"),
        TABLE_FILES,
        [batches_of(label, scheme) for label, family in FAMILIES.items() for scheme in family.schemes],
    output:
        MANIFEST,
    log:
        LOGS / "manifest.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.assembly:manifest"),
    shell:
        RUN_STEP
