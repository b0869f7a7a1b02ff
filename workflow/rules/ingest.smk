rule download:
    """Has no code hash: a checked file stays right, and the default run needs no network."""
    output:
        "downloads/{dataset}/{file}",
    log:
        "logs/{dataset}/download/{file}.log",
    conda:
        ENVIRONMENT
    params:
        source=download_of,
    shell:
        step("download", "{params.source:q} {output:q}")


rule ingest:
    input:
        description=description_of,
        raw=raw_files_of,
    output:
        "results/datasets/{dataset}/ingest.nc",
    log:
        "logs/{dataset}/ingest.log",
    conda:
        ENVIRONMENT
    params:
        code=code_hash("ingest"),
    shell:
        step("ingest", "{input.description:q} downloads/{wildcards.dataset:q} {output:q}")
