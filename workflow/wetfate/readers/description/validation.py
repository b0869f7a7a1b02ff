"""Checking a description against its schema, with errors in the user's terms."""

from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from wetfate.core.errors import InputError

Schema = TypeVar("Schema", bound=BaseModel)
KeyPath = tuple[int | str, ...]  # the keys, and the places in lists, that lead to a value

# Plainer words than pydantic's, by its type of error.
_PLAIN_RULES = {
    "tuple_type": "should be a list, written [a, b] or with one '- ' line for each item",
    "dict_type": "should be pairs of names and values, written {name: value}",
    "string_type": "should be text",
    "too_short": "has too few items",
    "too_long": "has too many items",
}


def validate(schema: type[Schema], content: dict[str, Any], path: Path | str | None) -> Schema:
    """The content as an instance of `schema`. An error has a line for each problem."""
    try:
        return schema.model_validate(content)
    except ValidationError as error:
        problems = error.errors()
        # A list whose items all failed is also reported as too short, which would mislead.
        causes = [problem for problem in problems if problem["type"] != "too_short"] or problems
        prefix = f"{path}: " if path else ""
        raise InputError("\n".join(prefix + _explain(cause) for cause in causes)) from None


def key_path(location: KeyPath) -> str:
    """A path such as curves[2].time. Items of a list count from 1, like columns and rows."""
    path = ""
    for part in location:
        if isinstance(part, int):
            path += f"[{part + 1}]"
        elif not part.startswith(("<", "[key]")):  # a union's tag and pydantic's mark are no keys
            path += f".{part}"
    return path.lstrip(".")


def _explain(problem: ErrorDetails) -> str:
    """One problem as a sentence that starts with its key."""
    key = key_path(problem["loc"])
    if problem["type"] == "missing":
        return f"{key} is missing. Add it."
    if problem["type"] == "value_error":
        reason = str(problem["ctx"]["error"])
    else:
        rule = _PLAIN_RULES.get(problem["type"], problem["msg"].removeprefix("Input "))
        reason = f"found '{problem['input']}', but it {rule}."
    return f"{key}: {reason}" if key else reason
