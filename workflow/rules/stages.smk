# One stage of one dataset, for a target that names one of its files. Other targets take batches.


rule ingest:
    input:
        stages_before("ingest"),
        downloads=lambda wildcards: DATASETS[wildcards.dataset].downloaded_files,
        linked=linked_files_of,
    output:
        f"{RESULTS}/ingest.nc",
    log:
        "logs/{dataset}/ingest.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        words=words_of_dataset,
    shell:
        stage_step("ingest")


rule moments:
    input:
        stages_before("moments"),
    output:
        f"{RESULTS}/moments.nc",
    log:
        "logs/{dataset}/moments.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        words=words_of_dataset,
    shell:
        stage_step("moments")


rule fit:
    input:
        stages_before("fit"),
    output:
        f"{RESULTS}/fit.nc",
    log:
        "logs/{dataset}/fit.log",
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        python=sys.executable,
        words=words_of_dataset,
    shell:
        stage_step("fit")


rule simulate:
    input:
        stages_before("simulate"),
    output:
        runs=f"{RESULTS}/simulate.nc",
        summary=f"{RESULTS}/summary.csv",
    log:
        "logs/{dataset}/simulate.log",
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        python=sys.executable,
        words=words_of_dataset,
    shell:
        stage_step("simulate")


rule dataset_report:
    input:
        stages_before("report"),
    output:
        page=report(
            "reports/datasets/{dataset}.html", category="Datasets", labels={"name": "{dataset}"}
        ),
        headline=f"{RESULTS}/headline.json",
    log:
        "logs/{dataset}/report.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        words=words_of_dataset,
    shell:
        stage_step("report")
