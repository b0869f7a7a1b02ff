"""Alvord and Kadlec (1996): atrazine in the Des Plaines wetlands."""

WETLANDS = ("EW3", "EW4", "EW5")
RUNS = tuple(f"run {number}" for number in range(1, 6))
# The dataset's model for each of Table 4's reactors.
REACTORS = {"PFR": "Plug flow", "CSTR": "Stirred tank", "tracer": "Tracer-defined"}
