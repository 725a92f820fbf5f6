# The paper's own analyses, and the verdict on its claims.

UNITARITY_N_MAX = CHECKS["unitarity_n_max"]


rule cross_sections:
    input:
        qcd_stamp("paper.cross_sections"),
        tables_for_figures,
        guard("cross_sections"),
    output:
        RESULTS / "figure_data/cross_sections.csv",
    log:
        LOGS / "cross_sections.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(N_MAX),
    params:
        *step("paper.cross_sections:run"),
    shell:
        RUN_STEP


rule rescaling_running:
    input:
        qcd_stamp("paper.rescaling_running"),
        tables_for_figures,
        guard("rescaling_running"),
    output:
        RESULTS / "checks/rescaling_running.csv",
    log:
        LOGS / "rescaling_running.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(),
    params:
        *step("paper.rescaling_running:run"),
    shell:
        RUN_STEP


rule unitarity_sm:
    input:
        stamp("paper.unitarity", alpha_s=PLAN.config["alpha_s"], n_max=UNITARITY_N_MAX),
        guard("unitarity_sm"),
    output:
        RESULTS / "checks/unitarity_sm.csv",
    log:
        LOGS / "unitarity_sm.log",
    # The first job to need a kernel compiles it. This one does so while `rates`, which needs none, runs.
    priority: 4
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(UNITARITY_N_MAX // 10, 12),
    params:
        *step("paper.unitarity:standard_model"),
    shell:
        RUN_STEP


rule unitarity_dark:
    input:
        stamp("paper.unitarity", n_max=UNITARITY_N_MAX),
        guard("unitarity_dark"),
    output:
        RESULTS / "checks/unitarity_dark.csv",
        RESULTS / "checks/unitarity_fit.json",
    log:
        LOGS / "unitarity_dark.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(UNITARITY_N_MAX // 10),
    params:
        *step("paper.unitarity:dark"),
    shell:
        RUN_STEP


rule superwimp:
    input:
        qcd_stamp(
            "paper.superwimp_scan",
            masses=PLAN.config["figure6_masses"],
            widths_per_decade=CHECKS["widths_per_decade"],
        ),
        tables_for_figures,
        guard("superwimp"),
    output:
        RESULTS / "figure_data/superwimp.csv",
        RESULTS / "figure_data/superwimp_crossings.csv",
        WORK / "superwimp_of_the_paper.csv",
    log:
        LOGS / "superwimp.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(),
    params:
        *step("paper.superwimp_scan:run"),
    shell:
        RUN_STEP


rule spot_checks:
    input:
        qcd_stamp("paper.spot_checks", reference_n_max=REFERENCE_N_MAX),
        tables_for_figures,
        guard("spot_checks"),
    output:
        RESULTS / "checks/spot_checks.json",
    log:
        LOGS / "spot_checks.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(REFERENCE_N_MAX, 2, 2),
    params:
        *step("paper.spot_checks:run"),
    shell:
        RUN_STEP


rule claims:
    input:
        stamp(
            "paper.claims_report",
            n_max=N_MAX,
            reference_n_max=REFERENCE_N_MAX,
            conventions=PLAN.config["conventions"],
        ),
        RESULTS / "checks/convergence.csv",
        rules.cross_sections.output,
        rules.rescaling_exact.output,
        rules.rescaling_running.output,
        rules.unitarity_sm.output,
        rules.unitarity_dark.output,
        rules.superwimp.output,
        rules.spot_checks.output,
        guard("claims"),
    output:
        report(RESULTS / "claims.md", caption="../report/claims.rst", category="Reports"),
        RESULTS / "claims.json",
    log:
        LOGS / "claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("paper.claims_report:run"),
    shell:
        RUN_STEP


rule table1:
    input:
        stamp("paper.table1"),
        guard("table1"),
    output:
        report(RESULTS / "table1.md", caption="../report/table1.rst", category="Reports"),
    log:
        LOGS / "table1.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("paper.table1:run"),
    shell:
        RUN_STEP
