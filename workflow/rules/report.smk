rule ledger:
    input:
        lambda wildcards: results_of_studies("simulate"),
    output:
        report("results/claims.csv", category="Tables"),
    log:
        "logs/ledger.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=sys.executable,
        code=code_hash("pipeline.ledger"),
        studies=SCHEDULE.digest_of_studies("simulate"),
        tables=expand(rules.study.output.claims, study=STUDIES),
    shell:
        step("ledger", "{output:q} {params.tables:q}")


# Snakemake remakes a deleted file only if a target names it, so the targets name all of these.
EVERY_RESULT = [
    lambda wildcards: results_of_datasets(wanted_datasets()),
    lambda wildcards: results_of_studies("report"),
    *rules.ledger.output,
]


rule index:
    """It also writes the tables. As outputs, one that is open in Excel would stop Snakemake."""
    input:
        index_if_a_table_is_lost,
        *EVERY_RESULT,
    output:
        page="reports/index.html",
        marker=touch("logs/index.done"),
        comparison="reports/comparison.html",
        sheet_pages=SHEET_PAGES,
    log:
        "logs/index.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        code=code_hash("pipeline.index"),
        folders=FOLDERS,
        datasets=lambda wildcards: SCHEDULE.digest(wanted_datasets(), "report"),
        studies=SCHEDULE.digest_of_studies("report"),
    shell:
        step("index", "{params.folders:q}")


rule tables:
    """The tables of the index, for a target that names one."""
    input:
        rules.index.output.marker,
    output:
        table=report("results/datasets.csv", category="Tables"),
        sheet_tables=SHEET_TABLES,
    log:
        "logs/tables.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        folders=FOLDERS,
    shell:
        step("index", "{params.folders:q}")
