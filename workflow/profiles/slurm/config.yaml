# snakemake --profile workflow/profiles/slurm, or: wetfate run --slurm
# Add your site's own with: --default-resources slurm_partition=NAME slurm_account=NAME
executor: slurm
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
