# One job for each figure. Figures only draw what other rules have written.

FIGURE_STAMPS = {
    name: stamp(
        f"figures.{name}", conventions=PLAN.config["conventions"], renderer=source_hash("figures.render")
    )
    for name in FIGURE_DATA
}


wildcard_constraints:
    figure="|".join(FIGURE_DATA),


rule figure:
    input:
        lambda wildcards: FIGURE_STAMPS[wildcards.figure],
        lambda wildcards: [RESULTS / name for name in FIGURE_DATA[wildcards.figure]],
        guard("figure-{figure}", figure=FIGURE_DATA),
    output:
        FIGURES / "{figure}.pdf",
        report(
            FIGURES / "{figure}.png",
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{figure}"},
        ),
    log:
        LOGS / "figure/{figure}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("figures.render:run", "figure"),
    shell:
        RUN_STEP
