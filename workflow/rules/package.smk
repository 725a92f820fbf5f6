# The tables for other languages, and for the Python package.


rule export_c:
    input:
        stamp("pipeline.exports"),
        TABLES,
        guard("export_c"),
    output:
        EXPORTS[:2],
    log:
        LOGS / "export_c.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.exports:c"),
    shell:
        RUN_STEP


rule export_mathematica:
    input:
        stamp("pipeline.exports"),
        TABLES,
        guard("export_mathematica"),
    output:
        EXPORTS[2:],
    log:
        LOGS / "export_mathematica.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.exports:mathematica"),
    shell:
        RUN_STEP


rule ship:
    """Copies the tables into the package. They are no outputs, so a failed run cannot delete them."""
    input:
        stamp("pipeline.shipping"),
        TABLES,
        rules.accuracy.output,
    log:
        LOGS / "ship.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.shipping:ship"),
    shell:
        RUN_STEP


rule check_shipped:
    """Fails if the package's tables are not the ones that this source computes."""
    input:
        stamp("pipeline.shipping"),
        TABLES,
        expand(WORK / "sampled/{family}.txt", family=IMPROVED),
    log:
        LOGS / "check_shipped.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        *step("pipeline.shipping:check_shipped"),
    shell:
        RUN_STEP
