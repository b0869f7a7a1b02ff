"""The stages of a tracer test. Each takes the folder of its results, and is named for its file."""
