"""The stages of a system of lakes. Each takes the folder of its results."""
