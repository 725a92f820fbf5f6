# Checks of our own accuracy, and the comparison with the authors' tables.

N_MAX, SAMPLES = PLAN.config["n_max"], CHECKS["interpolation_samples"]
REFERENCE_N_MAX = max(CHECKS["reference_n_max"], 3 * N_MAX // 2)


rule convergence:
    input:
        family_stamp("checks.convergence", reference_n_max=REFERENCE_N_MAX),
    output:
        WORK / "convergence/{family}/{scheme}.csv",
    log:
        LOGS / "convergence/{family}/{scheme}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **check_resources(REFERENCE_N_MAX, 6, 5),
    params:
        *step("checks.convergence:run", "scheme"),
    shell:
        RUN_STEP


rule interpolation:
    input:
        family_stamp("checks.interpolation", samples=SAMPLES),
        TABLES,
    output:
        WORK / "interpolation/{family}/{scheme}.csv",
    log:
        LOGS / "interpolation/{family}/{scheme}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **check_resources(N_MAX, SAMPLES, SAMPLES),
    params:
        *step("checks.interpolation:run", "scheme"),
    shell:
        RUN_STEP


rule gather:
    input:
        stamp("pipeline.join_csv"),
        parts_of_check,
        guard("gather-{check}", check=["convergence", "interpolation"]),
    output:
        RESULTS / "checks/{check,convergence|interpolation}.csv",
    log:
        LOGS / "gather/{check}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.join_csv:run"),
    shell:
        RUN_STEP


rule rescaling_exact:
    input:
        stamp("checks.rescaling_exact", n_max=N_MAX, conventions=PLAN.config["conventions"]),
        guard("rescaling_exact"),
    output:
        RESULTS / "checks/rescaling_exact.csv",
    log:
        LOGS / "rescaling_exact.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(N_MAX, 12, 6),
    params:
        *step("checks.rescaling_exact:run"),
    shell:
        RUN_STEP


rule accuracy:
    """Fails the workflow if the tables are less accurate than the config demands."""
    input:
        stamp(
            "checks.accuracy",
            tolerance=CHECKS["interpolation_tolerance"],
            n_max=N_MAX,
            reference_n_max=REFERENCE_N_MAX,
        ),
        RESULTS / "checks/convergence.csv",
        RESULTS / "checks/interpolation.csv",
        rules.rescaling_exact.output,
        guard("accuracy"),
    output:
        report(RESULTS / "checks/accuracy.md", caption="../report/accuracy.rst", category="Reports"),
    log:
        LOGS / "accuracy.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("checks.accuracy:run"),
    shell:
        RUN_STEP


rule released_points:
    input:
        family_stamp("checks.released", RELEASED_FAMILIES),
        lambda wildcards: released_files_of(wildcards.family, wildcards.scheme),
    output:
        WORK / "released/{family}/{scheme}/{conventions,paper|released}.csv",
    log:
        LOGS / "released_points/{family}/{scheme}/{conventions}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **check_resources(N_MAX, 35, 51, RELEASED_FAMILIES),
    params:
        *step("checks.released:compare", "scheme", "conventions"),
    shell:
        RUN_STEP


rule released_summary:
    input:
        stamp("checks.released"),
        released_parts,
        guard("released_summary"),
    output:
        RESULTS / "released_comparison/points.csv",
        RESULTS / "checks/released_summary.csv",
    log:
        LOGS / "released_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("checks.released:summarise"),
    shell:
        RUN_STEP


rule released_causes:
    input:
        qcd_stamp("checks.released_causes", ["QCD-SU", "QCD-SD"]),
        lambda wildcards: released_files_for_causes(),
        guard("released_causes"),
    output:
        RESULTS / "released_comparison/drift.csv",
        RESULTS / "released_comparison/dip.csv",
    log:
        LOGS / "released_causes.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(N_MAX, 40, 51),
    params:
        *step("checks.released_causes:run"),
    shell:
        RUN_STEP


rule theory_error:
    input:
        qcd_stamp("checks.theory_error", ["QCD-SU", "QCD-S"]),
        guard("theory_error"),
    output:
        RESULTS / "checks/theory_error.csv",
    log:
        LOGS / "theory_error.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(N_MAX, 36, 3),
    params:
        *step("checks.theory_error:run"),
    shell:
        RUN_STEP
