"""The fields of a form: what each shows of a description, and what a reply changes in it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wetfate.core.formatting import listed
from wetfate.kinds import KINDS, kind_of, load
from wetfate.local_page.editing import Changes, value_at
from wetfate.pipeline.add.draft import Keys
from wetfate.readers.description.key_reference import description_at
from wetfate.readers.description.validation import KeyPath, key_path
from wetfate.report.display import capitalized

FROM_COLUMN = "column:"  # before the heading of a field sheet's column, in a list of units
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?) +(\S.*)")
_WHOLE_NUMBER = re.compile(r"[1-9]\d{0,8}")
_BETWEEN_MONTHS = re.compile(r"[,;]?\s+|;")
_FEWEST_MONTHS = 3  # so that "1 500" is refused as a number, and not as two months


class Entry(NamedTuple):
    """What stands in a field: its text, and any unit from its list."""

    text: str = ""
    unit: str = ""


@dataclass(frozen=True)
class FormField:
    """One value of a description. It has a list of `units`, a list of `options`, or plain text."""

    path: KeyPath
    label: str
    adds: str = ""  # what a value would add, which an empty field says
    example: str = ""
    units: Sequence[str] = ()
    options: Mapping[str, str] | None = None  # the label of each value
    stated_units: Mapping[str, str] = field(default_factory=dict)  # of the options that are columns
    is_needed: bool = False
    is_whole: bool = False  # its digits are a number, such as a column's position
    by_month: bool = False  # it also takes twelve numbers
    # The block of keys that comes with its first value, and goes with its last.
    block: tuple[KeyPath, Keys] | None = None

    @property
    def name(self) -> str:
        """Its key, as the messages of the readers write it."""
        return key_path(self.path)

    def help(self, content: Keys) -> str:
        """What the schema of a description says of its key, as plain text."""
        schema = load(KINDS[kind_of(content)].schema)
        return description_at(schema, self.path).replace("`", "")

    def entry(self, content: Keys) -> Entry | None:
        """What it shows of a description. None if the value there is beyond a field."""
        value = value_at(content, self.path)
        if isinstance(value, dict) and self.by_month and isinstance(value.get("monthly"), list):
            return Entry(" ".join(map(str, value["monthly"])), str(value.get("unit") or ""))
        if isinstance(value, dict | list) or "\n" in str(value):
            return None
        text = "" if value is None else str(value)
        quantity = _NUMBER_AND_UNIT.fullmatch(text) if self.units else None
        return Entry(*quantity.groups()) if quantity else Entry(text)

    def source(self, content: Keys) -> str:
        """Where a value comes from that is beyond a field."""
        cell, file = (value_at(content, (*self.path, key)) for key in ("cell", "file"))
        if cell:
            columns = cell if isinstance(cell, list) else [cell]
            return f"From the sheet: {listed([str(column) for column in columns])}."
        return f"From {file}." if isinstance(file, str) else "Given in the YAML."

    def typed(self, form: Mapping[str, str]) -> Entry | None:
        """What a reply has in it, or None if the reply lacks it."""
        if self.name not in form:
            return None
        return Entry(form[self.name].strip(), form.get(f"{self.name}:unit", ""))

    def value(self, entry: Entry) -> Any:
        """An entry as the description would have it. Whether it is sound is for the readers."""
        text, unit = entry
        if unit.startswith(FROM_COLUMN):
            return {"cell": unit.removeprefix(FROM_COLUMN)}
        months = _BETWEEN_MONTHS.split(text)
        if self.by_month and len(months) >= _FEWEST_MONTHS and text[-1].isdigit():
            return {"monthly": list(map(_as_number, months)), "unit": unit or None}
        if self.is_whole and _WHOLE_NUMBER.fullmatch(text):
            return int(text)
        has_own_unit = bool(re.search(r"[^\d\s.,eE+-]", text))
        return f"{text} {unit}" if text and unit and not has_own_unit else text or None


@dataclass(frozen=True)
class Group:
    """Fields under a heading. If it `folds`, it is closed until one has a value or an error."""

    title: str
    fields: Sequence[FormField]
    folds: bool = False

    def is_in_use(self, content: Keys) -> bool:
        """Whether any of its fields has a value."""
        return any(each.entry(content) != Entry() for each in self.fields)


def _as_number(text: str) -> float | str:
    if re.fullmatch(r"-?\d+", text):
        return int(text)
    return float(text) if re.fullmatch(r"-?\d*\.\d+", text) else text


def changes_in(form: Mapping[str, str], fields: Iterable[FormField], content: Keys) -> Changes:
    """The values that a reply changes. The others keep their very spelling."""
    changes: Changes = {}
    removed: Changes = {}
    for each in fields:
        typed = each.typed(form)
        shown = each.entry(content)
        if typed is None or shown is None or each.value(typed) == each.value(shown):
            continue
        value = each.value(typed)
        if each.block:
            path, keys = each.block
            if value is None:
                removed[path] = None
            elif not isinstance(value_at(content, path), dict):
                changes |= {(*path, key): item for key, item in keys.items()}
        changes[each.path] = value
    return changes | removed


def place_errors(
    message: str, fields: Sequence[FormField], content: Keys
) -> tuple[dict[str, str], list[str]]:
    """The lines of a message by the name of the field that each is about, and the other lines."""
    placed: dict[str, str] = {}
    others = []
    for line in message.splitlines():
        for key in re.finditer(r"(?:^|: )([a-z_]+(?:[.\[][^:]*?)?)(?=: | is missing)", line):
            if found := _field_for(key[1], fields, content):
                reason = line[key.end() :].removeprefix(": ")
                if reason.startswith(" is missing"):
                    reason = "This is needed."
                placed.setdefault(found.name, capitalized(reason))
                break
        else:
            others.append(line)
    return placed, others


def _field_for(key: str, fields: Sequence[FormField], content: Keys) -> FormField | None:
    """The field of a key; or of a block, its first that is needed or empty."""
    shown = [each for each in fields if each.entry(content) is not None]
    for each in shown:
        if key == each.name or (each.by_month and key.startswith(f"{each.name}.")):
            return each
    inside = [each for each in shown if each.name.startswith(f"{key}.")]
    empty = [each for each in inside if each.entry(content) == Entry()]
    needed = [each for each in empty if each.is_needed]
    return next(iter(needed or empty or inside), None)
