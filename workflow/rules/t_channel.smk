# The t-channel models with their Yukawa coupling, outside the default target.


rule conversion:
    """The coupling and the decay length of S3M_bR over the plane of mass and splitting."""
    input:
        expand(FIGURES / "conversion.{ending}", ending=["pdf", "png"]),


rule conversion_plane:
    input:
        stamp("showcase.conversion_plane", masses=24, shipped_tables=SHIPPED_TABLES),
    output:
        WORK / "conversion/{treatment}.csv",
    log:
        LOGS / "conversion_plane/{treatment}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(100, 100, 50),
    params:
        *step("showcase.conversion_plane:run", "treatment"),
    shell:
        RUN_STEP


use rule gather as gather_conversion with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "conversion/{treatment}.csv", treatment=["without", "with"]),
        guard("gather_conversion"),
    output:
        RESULTS / "figure_data/conversion.csv",
    log:
        LOGS / "gather_conversion.log",


rule check_garny_heisig:
    input:
        stamp("checks.garny_heisig", shipped_tables=SHIPPED_TABLES),
        garny_heisig_grid,
        guard("check_garny_heisig"),
    output:
        RESULTS / "checks/garny_heisig.csv",
    log:
        LOGS / "check_garny_heisig.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(100, 100, 50),
    params:
        *step("checks.garny_heisig:run"),
    shell:
        RUN_STEP
