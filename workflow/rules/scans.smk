# The config's scans of the relic density. A finished batch is kept, so a run resumes after a crash.

SCAN_STAMPS = {
    name: stamp(
        "pipeline.scans", scan=dataclasses.asdict(scan), order=list(scan.grid), shipped_tables=SHIPPED_TABLES
    )
    for name, scan in PLAN.scans.items()
}


wildcard_constraints:
    scan=r"[\w-]+",


rule scans:
    input:
        scan_plots,


rule scan_batch:
    input:
        lambda wildcards: SCAN_STAMPS[wildcards.scan],
    output:
        WORK / "scans/{scan}/{batch}.csv",
        WORK / "scans/{scan}/{batch}.shifts",
    log:
        LOGS / "scan_batch/{scan}/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=scan_minutes,
    params:
        *step("pipeline.scans:batch", "batch"),
    shell:
        RUN_STEP


use rule gather as gather_scan with:
    input:
        stamp("pipeline.join_csv"),
        batches_of_scan,
        guard("gather_scan-{scan}", scan=PLAN.scans),
    output:
        RESULTS / "scans/{scan}.csv",
    log:
        LOGS / "gather_scan/{scan}.log",


rule scan_plot:
    input:
        lambda wildcards: SCAN_STAMPS[wildcards.scan],
        RESULTS / "scans/{scan}.csv",
        shifts_of_scan,
    output:
        RESULTS / "scans/{scan}.pdf",
        RESULTS / "scans/{scan}.png",
    log:
        LOGS / "scan_plot/{scan}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.scans:plot"),
    shell:
        RUN_STEP
