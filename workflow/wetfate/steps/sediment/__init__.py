"""The stages of a sediment column. Each takes the folder of its results."""
