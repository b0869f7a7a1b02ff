rule dataset_report:
    input:
        stages_before("report"),
    output:
        "reports/datasets/{dataset}.html",
    log:
        "logs/{dataset}/report.log",
    conda:
        ENVIRONMENT
    params:
        kind=kind_of,
        code=dataset_code("report"),
    shell:
        dataset_step("report", "{output:q}")


rule study_report:
    input:
        description=study_description_of,
        computed=rules.study.output.computed,
        datasets=for_datasets_of_study(rules.simulate.output.runs),
    output:
        "reports/studies/{study}.html",
    log:
        "logs/studies/{study}/report.log",
    conda:
        ENVIRONMENT
    params:
        code=study_code("report", "figures"),
    shell:
        step(
            "study.report",
            "results/studies/{wildcards.study:q} {input.description:q} {output:q} {input.datasets:q}",
        )


rule index:
    input:
        rules.ledger.output,
        for_listed_datasets(*rules.dataset_report.output),
        expand(rules.study_report.output, study=STUDIES),
    output:
        "reports/index.html",
    log:
        "logs/index.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("steps.index"),
    shell:
        step("index", "{output:q} {input:q}")
