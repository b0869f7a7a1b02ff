"""The keys of a dataset.yaml of kind `lakes`. Values are in SI once validated."""
