# Where datasets are looked for. Change one with: snakemake --cores 8 --config datasets=/some/folder
datasets: data/datasets
studies: data/studies
examples: data/examples
