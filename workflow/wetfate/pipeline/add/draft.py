"""A draft as data: a description in which each guess and each gap is marked as such.

The command turns it into text. A form can show the same marks as lists and as empty fields.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from wetfate.pipeline.add import Files
from wetfate.readers.description.validation import KeyPath

Keys = dict[str, Any]  # a block of dataset.yaml, whose values may be the marks below
COMMENT = "#"  # the key of a block's own comment


@dataclass(frozen=True)
class Blank:
    """A value that the files do not give. Unless it `is_needed`, the draft runs without it."""

    example: str
    purpose: str = ""  # what it is, or what it would add
    is_needed: bool = False


class Candidate(NamedTuple):
    """A column, or a name in one, that could fill a role; with any unit that the file gives it."""

    value: int | str
    unit: str | None = None


@dataclass(frozen=True)
class Choice:
    """The candidate that was taken for a role. Without a `value`, only the user can decide."""

    role: str  # such as "the readings"
    value: int | str | None
    others: tuple[Candidate, ...] = ()
    option: str = ""  # of the command, with which to take another


@dataclass(frozen=True)
class Remarked:
    """A value with a comment. One that is only `suggested` is no part of the description yet."""

    value: Any
    comment: str
    suggested: bool = False


@dataclass(frozen=True)
class Draft:
    """A description with its marks, the files that it names, and what the user should know."""

    description: Keys
    files: Files = field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()  # what stopped a trial reading of the files

    @property
    def blanks(self) -> dict[KeyPath, Blank]:
        """Every value that is still missing."""
        return {path: x for path, x in _leaves(self.description) if isinstance(x, Blank)}

    @property
    def choices(self) -> dict[KeyPath, Choice]:
        """Every column or name that was chosen, or is yet to be."""
        return {path: x for path, x in _leaves(self.description) if isinstance(x, Choice)}

    def with_value(self, path: KeyPath, value: Any) -> Self:
        """The draft with one value given. Another column brings its own unit, or asks for it."""
        description = _replaced(self.description, path, value)
        choice = self.choices.get(path)
        unit_path = (*path[:-1], "unit")
        if choice and choice.value != value and unit_path in dict(_leaves(description)):
            unit = dict(choice.others).get(value)
            description = _replaced(description, unit_path, unit or unit_blank(value, "mg/L"))
        return replace(self, description=description)


def opening(kind: str, title: str) -> Keys:
    """The keys with which every description starts."""
    return {"version": 1, "kind": kind, "title": title}


def needed(example: str, purpose: str = "") -> Blank:
    """A value without which the draft will not run."""
    return Blank(example, purpose, is_needed=True)


def unit_blank(column: int | str | None, example: str) -> Blank:
    """The place for a unit that the file does not state."""
    return needed(example, f"the unit of column {column!r}" if column else "the column's unit")


def plain(node: Any) -> Any:
    """The description as its text would be read, with None for each value that is missing."""
    if isinstance(node, dict):
        return {key: plain(x) for key, x in node.items() if _is_in_use(key, x)}
    if isinstance(node, list):
        return list(map(plain, node))
    if isinstance(node, Choice | Remarked):
        return plain(node.value)
    return None if isinstance(node, Blank) else node


def _is_in_use(key: str | int, node: Any) -> bool:
    return key != COMMENT and not (isinstance(node, Remarked) and node.suggested)


def _leaves(node: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(node, Remarked):
        yield from _leaves(node.value, path)
    elif isinstance(node, dict | list):
        for key, item in node.items() if isinstance(node, dict) else enumerate(node):
            if _is_in_use(key, item):
                yield from _leaves(item, (*path, key))
    else:
        yield path, node


def _replaced(node: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    if isinstance(node, Remarked):
        return replace(node, value=_replaced(node.value, path, value), suggested=False)
    changed = node.copy()
    inner = node.get(path[0], {}) if isinstance(node, dict) else node[path[0]]
    changed[path[0]] = _replaced(inner, path[1:], value)
    return changed
