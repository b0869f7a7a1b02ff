rule batch:
    """Every stale stage of some datasets and studies, which then pay for their imports once."""
    input:
        batch_if_stale,
        downloads=downloads_of_batch,
        linked=lambda wildcards: expand(BATCH, batch=SCHEDULE.batches_before(wildcards.batch)),
    output:
        touch(BATCH),
    log:
        "logs/batches/{batch}.log",
    resources:
        mem_mb=1000,
        runtime=lambda wildcards: 240 + 2 * len(SCHEDULE.batches[wildcards.batch]),
    params:
        python=sys.executable,
        words=words_of_batch,
    shell:
        stage_step("report")
