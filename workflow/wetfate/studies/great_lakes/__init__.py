"""Schottler and Eisenreich (1997): atrazine in the Great Lakes."""

ERIE = ("Erie-west", "Erie-central", "Erie-east")
UPPER = ("Superior", "Michigan", "Huron")
# The names of the dataset's fits and scenarios.
FIT, FREE_START, HINDCAST = "Lake by lake", "With a free start", "Hindcast"
SCENARIOS = ("Constant use", "Use falls 5 % a year", "Ban")
FORECAST = "Constant use, fitted rates"
