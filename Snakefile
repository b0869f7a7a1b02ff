from snakemake.utils import min_version

min_version("9.0")


configfile: workflow.source_path("workflow/config.yaml")


include: "workflow/rules/common.smk"
include: "workflow/rules/download.smk"
include: "workflow/rules/stages.smk"
include: "workflow/rules/batch.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/verify.smk"


localrules:
    download,
    ledger,
    index,
    tables,
    verify,
    accept,


onstart:
    forget_forced_stamps()


onsuccess:
    fail_for_bad_rows()


onerror:
    index_after_failure()


rule all:
    """Every study and dataset, and any examples already downloaded."""
    default_target: True
    input:
        rules.index.output,
        rules.tables.output if IS_REPORT else [],
        *EVERY_RESULT,


rule examples:
    """The same, with the public field data."""
    input:
        rules.index.output,
        rules.tables.output if IS_REPORT else [],
        *EVERY_RESULT,
