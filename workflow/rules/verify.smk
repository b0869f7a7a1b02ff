OF_STUDIES = [name for name, x in DATASETS.items() if x.study]
VERIFIED = [*rules.ledger.output, *expand(f"{RESULTS}/summary.csv", dataset=OF_STUDIES)]


rule verify:
    """Fails, listing the differences, if the studies' results stray from results/reference."""
    input:
        *rules.ledger.output,
        lambda wildcards: results_of_datasets(OF_STUDIES),
    log:
        "logs/verify.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=sys.executable,
        files=VERIFIED,
        reference=own_or_bundled("results/reference"),
    shell:
        step("verify", "{params.reference:q} {params.files:q}")


rule accept:
    """Makes the studies' present results the reference."""
    input:
        *rules.ledger.output,
        lambda wildcards: results_of_datasets(OF_STUDIES),
    log:
        "logs/accept.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=sys.executable,
        files=VERIFIED,
    shell:
        step("accept", "results/reference {params.files:q}")
