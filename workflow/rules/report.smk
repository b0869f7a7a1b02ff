rule dataset_report:
    input:
        rules.ingest.output,
        rules.moments.output,
        rules.fit.output.fits,
        rules.simulate.output,
    output:
        "reports/datasets/{dataset}.html",
    log:
        "logs/{dataset}/report.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("report"),
    shell:
        step("report", "{input:q} {output:q}")


rule index:
    input:
        ingested=for_listed_datasets(*rules.ingest.output),
        results=for_listed_datasets(*rules.moments.output, *rules.fit.output),
        pages=for_listed_datasets(*rules.dataset_report.output),
    output:
        "reports/index.html",
    log:
        "logs/index.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("index"),
    shell:
        step("index", "{output:q} {input.ingested:q}")
