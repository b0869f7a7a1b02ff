"""The stages of a chemograph. Each takes the folder of its results, and is named for its file."""
