rule moments:
    input:
        rules.ingest.output,
    output:
        "results/datasets/{dataset}/moments.nc",
    log:
        "logs/{dataset}/moments.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("moments"),
    shell:
        step("moments", "{input:q} {output:q}")
