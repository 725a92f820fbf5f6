# Massive gauge bosons, outside the default target.

DARK_PHOTON_PARTS = 2


rule massive_bosons:
    """The thermal masses of the electroweak multiplets, and the thermal coupling of a dark photon."""
    input:
        expand(FIGURES / "massive_bosons.{ending}", ending=["pdf", "png"]),


rule multiplets:
    input:
        stamp("showcase.thermal_masses"),
    output:
        WORK / "multiplets/{size}.csv",
    log:
        LOGS / "multiplets/{size}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(300, 20, 50),
    params:
        *step("showcase.thermal_masses:multiplet", "size"),
    shell:
        RUN_STEP


use rule gather as gather_multiplets with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "multiplets/{size}.csv", size=range(3, 14, 2)),
        guard("gather_multiplets"),
    output:
        RESULTS / "figure_data/multiplets.csv",
    log:
        LOGS / "gather_multiplets.log",


use rule multiplets as hypercharged with:
    output:
        WORK / "hypercharged/{spin}.csv",
    log:
        LOGS / "hypercharged/{spin}.log",
    params:
        *step("showcase.thermal_masses:hypercharged", "spin"),


use rule gather as gather_hypercharged with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "hypercharged/{spin}.csv", spin=["scalar", "fermion"]),
        guard("gather_hypercharged"),
    output:
        RESULTS / "figure_data/hypercharged.csv",
    log:
        LOGS / "gather_hypercharged.log",


rule dark_photon:
    input:
        stamp("showcase.thermal_masses", masses=14, boson_masses=20, parts=DARK_PHOTON_PARTS),
    output:
        WORK / "dark_photon/{part}.csv",
    log:
        LOGS / "dark_photon/{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **fixed_resources(300, 20, 50),
    params:
        *step("showcase.thermal_masses:dark_photon", "part"),
    shell:
        RUN_STEP


use rule gather as gather_dark_photon with:
    input:
        stamp("pipeline.join_csv"),
        expand(WORK / "dark_photon/{part}.csv", part=range(DARK_PHOTON_PARTS)),
        guard("gather_dark_photon"),
    output:
        RESULTS / "figure_data/dark_photon.csv",
    log:
        LOGS / "gather_dark_photon.log",
