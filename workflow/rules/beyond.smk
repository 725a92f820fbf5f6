# Targets outside the default one: they go beyond the paper, or take long.

PARTNERS = ["scalar", "fermion", "gluino"]
TOLERANCE_SAMPLE = [
    *("scalar-octet", "QCD-SU", "dQED-S", "wino", "QCD-FD", "QED-FexclTop"),
    *("gluino-noTr", "QCD-F", "dQCD-S", "dQED-FnoTr"),
]
DOUBT_KINDS = [
    *("truncated", "extrapolated", "schemes_part", "still_falling", "closed_channel", "flavours"),
    *("suspect_table", "annihilation_unitarity", "no_decay", "entropy"),
]
SHIPPED_TABLES = checksum(ROOT / "src/bsffast/data/manifest.json")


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


rule ladder_points:
    input:
        stamp("checks.ladder", points=25),
    output:
        WORK / "ladder/{part}.csv",
    log:
        LOGS / "ladder_points/{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(200, 25, 50),
    params:
        *step("checks.ladder:run", "part"),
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
