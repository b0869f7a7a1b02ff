rule fit:
    input:
        rules.ingest.output,
        rules.moments.output,
    output:
        fits="results/datasets/{dataset}/fit.nc",
        summary="results/datasets/{dataset}/summary.csv",
    log:
        "logs/{dataset}/fit.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("fit"),
    shell:
        step("fit", "{input:q} {output:q}")
