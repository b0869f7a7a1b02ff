"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Something the user supplied is wrong. The message says where, what, and how to fix it."""


def did_you_mean(word: str, known: Iterable[str], otherwise: str | None = None) -> str:
    """A sentence offering the nearest known word. Without one, `otherwise` or a list of all."""
    choices = {choice.casefold(): choice for choice in known}
    if nearest := get_close_matches(word.casefold(), choices, n=1):
        return f"Did you mean '{choices[nearest[0]]}'?"
    if otherwise is not None:
        return otherwise
    return "Choose from: " + ", ".join(f"'{choice}'" for choice in choices.values()) + "."
