"""The stages of a profile. Each takes the folder of its results, and is named for its file."""
