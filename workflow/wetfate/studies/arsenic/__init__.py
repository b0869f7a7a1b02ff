"""Wang and Park (2003): arsenic in wetland sediments."""

INPUT_SETS = ("reference", "printed")


def scenarios(inputs: str) -> tuple[str, str]:
    """The dataset's names for the bare and the vegetated column."""
    return f"{inputs.title()}, bare", f"{inputs.title()}, vegetated"
