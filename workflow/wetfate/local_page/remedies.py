"""Where in a description the lines that a report offers belong."""

from pathlib import Path
from typing import Any

from wetfate.core.errors import InputError
from wetfate.core.records import Note
from wetfate.kinds import KINDS, kind_of, load
from wetfate.local_page.editing import Changes, nodes, value_at
from wetfate.pipeline.add.draft import Keys
from wetfate.readers.description.fields import SampledFile
from wetfate.readers.description.validation import KeyPath, key_path, validate
from wetfate.readers.description.yaml_file import parse_yaml

_REPLACED_WHOLE = ("background",)  # its forms exclude one another
_ADDED_TO = ("missing",)


def changes_for(note: Note, content: Keys) -> Changes:
    """The changes that put a note's remedy in place. There are none if its place is in doubt."""
    try:
        lines = parse_yaml(note.remedy, Path("remedy"))
    except InputError:
        return {}
    changes: Changes = {}
    for key, value in lines.items():
        places = _places(key, value, note, content)
        if not places:
            return {}
        for place in places:
            changes |= _merged((*place, key), value, content)
    return changes


def _places(key: str, value: Any, note: Note, content: Keys) -> list[KeyPath]:
    """The blocks that a line is meant for: of those that take it, the one that the note names."""
    faults = _faults(content)
    fitting = [
        path
        for path, block in nodes(content)
        if isinstance(block, dict)
        and _faults(_with(content, _merged((*path, key), value, content))) <= faults
    ]
    named = [path for path in fitting if _is_named(path, key, note, content)]
    if () in fitting and not named:
        return [()]
    in_file = [path for path in fitting if _series(path, content).get("file") == note.subject]
    of_column = [path for path in in_file if note.column in _columns(value_at(content, path))]
    places = named or of_column or in_file or fitting
    # What is said of a file holds wherever it is read.
    is_of_the_file = key in SampledFile.model_fields and key != "where" and places == in_file
    return places if len(places) == 1 or is_of_the_file else []


def _is_named(path: KeyPath, key: str, note: Note, content: Keys) -> bool:
    """Whether a note is about this block by its key, or about the curve that it is."""
    block = value_at(content, path)
    curve = f"{block.get('tracer')} at {block.get('station') or 'outlet'}"
    return bool(note.subject) and note.subject in (key_path(path), key_path((*path, key)), curve)


def _series(path: KeyPath, content: Keys) -> Keys:
    """The nearest block that names a file, at or above a path."""
    blocks = (value_at(content, path[:depth]) for depth in range(len(path), 0, -1))
    return next((x for x in blocks if isinstance(x, dict) and "file" in x), {})


def _columns(block: Keys) -> list[str]:
    """The columns that a block reads, other than those of its times."""
    return [str(x) for path, x in nodes(block) if path[-1:] == ("column",) and "time" not in path]


def _merged(path: KeyPath, value: Any, content: Keys) -> Changes:
    """The changes that add a value to what is there."""
    present = value_at(content, path)
    if isinstance(value, dict) and isinstance(present, dict) and path[-1] not in _REPLACED_WHOLE:
        parts = (_merged((*path, key), item, content) for key, item in value.items())
        return {inner: item for part in parts for inner, item in part.items()}
    if isinstance(value, list) and isinstance(present, list) and path[-1] in _ADDED_TO:
        return {path: list(dict.fromkeys([*present, *value]))}
    return {path: value}


def _with(content: Keys, changes: Changes) -> Keys:
    def replaced(node: Any, path: KeyPath, value: Any) -> Any:
        if not path:
            return value
        changed = node.copy()
        changed[path[0]] = replaced(value_at(node, path[:1]), path[1:], value)
        return changed

    for path, value in changes.items():
        content = replaced(content, path, value)
    return content


def _faults(content: Keys) -> set[str]:
    try:
        validate(load(KINDS[kind_of(content)].schema), content, None)
    except InputError as error:
        return set(str(error).splitlines())
    return set()
