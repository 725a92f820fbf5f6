# Targets outside the default one: they go beyond the paper, or take long.

PARTNERS = ["scalar", "fermion", "gluino"]
TOLERANCE_SAMPLE = [
    *("scalar-octet", "QCD-SU", "dQED-S", "wino", "QCD-FD", "QED-FexclTop"),
    *("gluino-noTr", "QCD-F", "dQCD-S", "dQED-FnoTr"),
]
DOUBT_KINDS = [
    *("truncated", "extrapolated", "schemes_part", "still_falling", "closed_channel", "flavours"),
    *("suspect_table", "annihilation_unitarity", "no_decay", "entropy", "dark_radiation"),
]
ORDINARY_KINDS = [
    *("dark_qed", "dark_qcd", "dark_photon", "weak_multiplet", "colour_triplet", "octet_or_sextet"),
    *("charged", "t_channel", "conversion_driven", "freeze_in"),
]
SHIPPED_TABLES = [checksum(ROOT / "src/bsffast/data" / part / "manifest.json") for part in ("", "improved")]


rule splitting:
    """The mass splitting that gives the observed density, for three coloured partners."""
    input:
        expand(FIGURES / "splitting.{ending}", ending=["pdf", "png"]),


rule splitting_curves:
    input:
        stamp("showcase.splitting_scan", points=70, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "splitting/{partner}.csv",
    log:
        LOGS / "splitting_curves/{partner}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(100, 100, 50),
    params:
        *step("showcase.splitting_scan:run", "partner"),
    shell:
        RUN_STEP


use rule gather as gather_splitting with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "splitting/{partner}.csv", partner=PARTNERS),
        guard("gather_splitting"),
    output:
        RESULTS / "figure_data/splitting.csv",
    log:
        LOGS / "gather_splitting.log",


rule tolerance_points:
    input:
        stamp("checks.tolerance"),
    output:
        WORK / "tolerance/{model}.csv",
    log:
        LOGS / "tolerance_points/{model}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(1000, 20),
    params:
        *step("checks.tolerance:run", "model"),
    shell:
        RUN_STEP


use rule gather as check_tolerance with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "tolerance/{model}.csv", model=TOLERANCE_SAMPLE),
        guard("check_tolerance"),
    output:
        RESULTS / "checks/tolerance.csv",
    log:
        LOGS / "check_tolerance.log",


rule doubt_points:
    input:
        stamp("checks.doubts", points=60, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "doubts/{kind}.csv",
    log:
        LOGS / "doubt_points/{kind}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(300, 20, 50),
    params:
        *step("checks.doubts:run", "kind"),
    shell:
        RUN_STEP


use rule gather as check_doubts with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "doubts/{kind}.csv", kind=DOUBT_KINDS),
        guard("check_doubts"),
    output:
        RESULTS / "checks/doubts.csv",
    log:
        LOGS / "check_doubts.log",


rule chosen_levels_points:
    input:
        stamp("checks.chosen_levels", points=25, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "ladder/{part}.csv",
    log:
        LOGS / "chosen_levels_points/{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(200, 25, 50),
    params:
        *step("checks.chosen_levels:run", "part"),
    shell:
        RUN_STEP


use rule gather as check_ladder with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "ladder/{part}.csv", part=range(4)),
        guard("check_ladder"),
    output:
        RESULTS / "checks/ladder.csv",
    log:
        LOGS / "check_ladder.log",


use rule chosen_levels_points as rising_sums with:
    input:
        stamp("checks.rising_sums", points=150),
    output:
        WORK / "rising_sums/{part}.csv",
    log:
        LOGS / "rising_sums/{part}.log",
    params:
        *step("checks.rising_sums:run", "part"),


use rule gather as check_rising_sums with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "rising_sums/{part}.csv", part=range(2)),
        guard("check_rising_sums"),
    output:
        RESULTS / "checks/rising_sums.csv",
    log:
        LOGS / "check_rising_sums.log",


use rule chosen_levels_points as twice_the_levels with:
    input:
        stamp("checks.twice_the_levels", points=15, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "twice_the_levels/{part}.csv",
    log:
        LOGS / "twice_the_levels/{part}.log",
    resources:
        mem_mb=lambda wildcards, attempt: 8000 * attempt,
        runtime=lambda wildcards, attempt: 90 * attempt,
    params:
        *step("checks.twice_the_levels:run", "part"),


use rule gather as check_twice_the_levels with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "twice_the_levels/{part}.csv", part=range(4)),
        guard("check_twice_the_levels"),
    output:
        RESULTS / "checks/twice_the_levels.csv",
    log:
        LOGS / "check_twice_the_levels.log",


use rule twice_the_levels as answer_bands with:
    input:
        stamp("checks.answer_bands", shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "answer_bands/{part}.csv",
    log:
        LOGS / "answer_bands/{part}.log",
    params:
        *step("checks.answer_bands:run", "part"),


use rule gather as check_answer_bands with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "answer_bands/{part}.csv", part=range(4)),
        guard("check_answer_bands"),
    output:
        RESULTS / "checks/answer_bands.csv",
    log:
        LOGS / "check_answer_bands.log",


rule ordinary_calls:
    input:
        stamp("checks.ordinary_calls", calls=20, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "ordinary_calls/{kind}.csv",
    log:
        LOGS / "ordinary_calls/{kind}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(200, 25, 50),
    params:
        *step("checks.ordinary_calls:run", "kind"),
    shell:
        RUN_STEP


rule check_warnings:
    input:
        stamp("checks.ordinary_calls"),
        expand(WORK / "ordinary_calls/{kind}.csv", kind=ORDINARY_KINDS),
        guard("check_warnings"),
    output:
        RESULTS / "checks/warnings.csv",
    log:
        LOGS / "check_warnings.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("checks.ordinary_calls:judge"),
    shell:
        RUN_STEP


rule solver_points:
    input:
        stamp("checks.solver", hundreds=100, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "solver/{grid}/{part}.csv",
    log:
        LOGS / "solver_points/{grid}/{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 60 * attempt,
    params:
        *step("checks.solver:run", "grid", "part"),
    shell:
        RUN_STEP


rule check_solver:
    input:
        stamp("checks.solver"),
        expand(WORK / "solver/{grid}/{part}.csv", grid=["none", *GRIDS], part=range(2)),
        guard("check_solver"),
    output:
        RESULTS / "checks/solver.csv",
    log:
        LOGS / "check_solver.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("checks.solver:summary"),
    shell:
        RUN_STEP


rule root_searches:
    input:
        stamp("checks.roots", rounds=3, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "roots/{part}.csv",
    log:
        LOGS / "root_searches/{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 60 * attempt,
    params:
        *step("checks.roots:run", "part"),
    shell:
        RUN_STEP


use rule gather as check_roots with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "roots/{part}.csv", part=range(2)),
        guard("check_roots"),
    output:
        RESULTS / "checks/roots.csv",
    log:
        LOGS / "check_roots.log",
