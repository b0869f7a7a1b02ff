# One stage of one study, for a target that names one of its files. Other targets take batches.


rule study:
    input:
        study_stages_before("simulate"),
    output:
        computed="results/studies/{study}/simulate.nc",
        claims="results/studies/{study}/claims.csv",
    log:
        "logs/studies/{study}/simulate.log",
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        python=sys.executable,
        words=words_of_study,
    shell:
        stage_step("simulate")


rule study_report:
    input:
        study_stages_before("report"),
    output:
        page=report("reports/studies/{study}.html", category="Studies", labels={"name": "{study}"}),
        headline="results/studies/{study}/headline.json",
    log:
        "logs/studies/{study}/report.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        python=sys.executable,
        words=words_of_study,
    shell:
        stage_step("report")
