rule simulate:
    input:
        rules.ingest.output,
        rules.moments.output,
        rules.fit.output.fits,
    output:
        "results/datasets/{dataset}/simulate.nc",
    log:
        "logs/{dataset}/simulate.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("simulate"),
    shell:
        step("simulate", "{input:q} {output:q}")
