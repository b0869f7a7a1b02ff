"""The published studies. Each has `results`, which computes its numbers, and `figures`."""
