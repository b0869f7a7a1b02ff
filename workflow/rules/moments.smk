rule moments:
    input:
        stages_before("moments"),
    output:
        f"{RESULTS}/moments.nc",
    log:
        "logs/{dataset}/moments.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        kind=kind_of,
        code=dataset_code("moments"),
    shell:
        dataset_step("moments")
