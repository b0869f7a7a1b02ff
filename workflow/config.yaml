# Change a setting with, for instance: snakemake --cores 8 --config datasets=/some/folder
datasets: data/datasets
studies: data/studies
# By default, those that came with wetfate.
examples: ""
# With more datasets than this, each job takes about this many.
batch_size: 25
