# The models under SM QCD and the gluino, with all that we can include, outside the default target.

IMPROVED_FAMILY_OF = {stem: label for label, family in IMPROVED.items() for stem in family.tables}
IMPROVED_FILES = [str(RESULTS / f"improved/{stem}.csv") for stem in IMPROVED_FAMILY_OF]
IMPROVED_TABLES = [*IMPROVED_FILES, str(RESULTS / "improved/manifest.json")]
ASSEMBLY = {label: stamp("pipeline.assembly", **family.as_settings()) for label, family in IMPROVED.items()}


rule improved:
    """Their tables with a check, and the paper's Figures 1 and 6 and our strips with both potentials."""
    input:
        IMPROVED_TABLES,
        RESULTS / "checks/improved_interpolation.csv",
        expand(FIGURES / "improved.{ending}", ending=["pdf", "png"]),


use rule table as improved_table with:
    input:
        lambda wildcards: ASSEMBLY[IMPROVED_FAMILY_OF[wildcards.table]],
        guard("improved-{table}", table=IMPROVED_FAMILY_OF),
        batches_of_improved,
    output:
        RESULTS / "improved/{table}.csv",
    log:
        LOGS / "improved_table/{table}.log",


use rule manifest as improved_manifest with:
    input:
        stamp(
            "pipeline.assembly",
            families={label: dataclasses.asdict(family) for label, family in IMPROVED.items()},
            custom_models={name: entry.as_stored() for name, entry in PLAN.improved.custom_entries.items()},
            settings={key: PLAN.config[key] for key in ("conventions", "grids", "alpha_s")}
            | {"n_max": IMPROVED["improved-QCD"].n_max},
        ),
        guard("improved_manifest"),
        IMPROVED_FILES,
        [batches_of(label, scheme) for label, family in IMPROVED.items() for scheme in family.schemes],
    output:
        IMPROVED_TABLES[-1],
    log:
        LOGS / "improved_manifest.log",


use rule interpolation as improved_interpolation with:
    input:
        family_stamp("checks.interpolation", IMPROVED, samples=SAMPLES // 2),
        IMPROVED_TABLES,
    output:
        WORK / "improved_interpolation/{family}/{scheme}.csv",
    log:
        LOGS / "improved_interpolation/{family}/{scheme}.log",
    resources:
        **check_resources(N_MAX, SAMPLES, SAMPLES, IMPROVED),


use rule gather as check_improved_interpolation with:
    input:
        stamp("pipeline.join_csv"),
        expand(rules.improved_interpolation.output, family=IMPROVED, scheme=["cutoff", "plateau"]),
        guard("check_improved_interpolation"),
    output:
        RESULTS / "checks/improved_interpolation.csv",
    log:
        LOGS / "check_improved_interpolation.log",


rule both_potentials:
    input:
        stamp("showcase.both_potentials", points=24, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "both_potentials/{panel}/{potential}.csv",
    log:
        LOGS / "both_potentials/{panel}/{potential}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 3000 * attempt,
        runtime=lambda wildcards, attempt: 30 * attempt,
    params:
        *step("showcase.both_potentials:run", "panel", "potential"),
    shell:
        RUN_STEP


use rule gather as gather_both_potentials with:
    input:
        stamp("pipeline.join_csv"),
        expand(
            rules.both_potentials.output,
            panel=["cross_section", "lighter_superwimp", "heavier_superwimp", *PARTNERS],
            potential=["paper", "static"],
        ),
        guard("gather_both_potentials"),
    output:
        RESULTS / "figure_data/improved.csv",
    log:
        LOGS / "gather_both_potentials.log",


use rule gather as gather_strip_bands with:
    input:
        stamp("pipeline.join_csv"),
        expand(rules.both_potentials.output, panel=PARTNERS, potential="static"),
        guard("gather_strip_bands"),
    output:
        RESULTS / "figure_data/strip_bands.csv",
    log:
        LOGS / "gather_strip_bands.log",


rule best_ratios:
    """Where they differ from the paper's, for the warning of the calls that return those."""
    input:
        stamp("pipeline.best_ratios", shipped_tables=SHIPPED_TABLES[0]),
        IMPROVED_TABLES,
        guard("best_ratios"),
    output:
        RESULTS / "improved/ratios.json",
    log:
        LOGS / "best_ratios.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 30 * attempt,
    params:
        *step("pipeline.best_ratios:run"),
    shell:
        RUN_STEP


rule abelian_sums_at:
    input:
        stamp("pipeline.abelian_sums"),
    output:
        WORK / "abelian_sums/{coupling}.npy",
    log:
        LOGS / "abelian_sums/{coupling}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 30 * attempt,
    params:
        *step("pipeline.abelian_sums:run", "coupling"),
    shell:
        RUN_STEP


use rule gather as abelian_sums with:
    input:
        stamp("pipeline.abelian_sums"),
        expand(rules.abelian_sums_at.output, coupling=range(DEPLETING.size)),
        guard("abelian_sums"),
    output:
        RESULTS / "improved/abelian_sums.npy",
    log:
        LOGS / "abelian_sums.log",
    params:
        *step("pipeline.abelian_sums:gather"),


rule ship_improved:
    """Copies them into the package, as `ship` does the paper's."""
    input:
        stamp("pipeline.shipping"),
        IMPROVED_TABLES,
        rules.best_ratios.output,
        rules.abelian_sums.output,
    log:
        LOGS / "ship_improved.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.shipping:ship_improved"),
    shell:
        RUN_STEP


rule sample_improved:
    """Fails if some masses of the package's improved tables are not what this source computes."""
    input:
        family_stamp("pipeline.shipping", IMPROVED, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "sampled/{family}.txt",
    log:
        LOGS / "sample_improved/{family}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **check_resources(N_MAX, 6, 141, IMPROVED),
    params:
        *step("pipeline.shipping:check_improved"),
    shell:
        RUN_STEP
