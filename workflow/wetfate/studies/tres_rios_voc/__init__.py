"""Keefe et al. (2004), Environmental Science & Technology 38: volatile compounds in wetland H1."""

TARGETS = (
    "dichlorobenzene_14",
    "tetrachloroethene",
    "dichloromethane",
    "trichloromethane",
    "bromodichloromethane",
    "dibromochloromethane",
    "toluene",
)
METHODS = ("inverse", "two_film", "graphical")
