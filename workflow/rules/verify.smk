VERIFIED = [
    *rules.ledger.output,
    *expand(
        rules.simulate.output.summary, dataset=[name for name, x in DATASETS.items() if x.study]
    ),
]


rule verify:
    """Fails, listing the differences, if the studies' results stray from results/reference."""
    input:
        VERIFIED,
    log:
        "logs/verify.log",
    conda:
        ENVIRONMENT
    shell:
        step("verify", "verify results/reference {input:q}")


rule accept:
    """Makes the studies' present results the reference."""
    input:
        VERIFIED,
    log:
        "logs/accept.log",
    conda:
        ENVIRONMENT
    shell:
        step("verify", "accept results/reference {input:q}")
