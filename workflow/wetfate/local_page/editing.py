"""Changing some values of a description, and keeping its comments, its order and all else."""

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError

from wetfate.core.errors import InputError
from wetfate.readers.description.slips import with_plain_quotes
from wetfate.readers.description.validation import KeyPath

Changes = dict[KeyPath, Any]  # None removes a value
# What a draft writes beside a missing value. It goes when the value comes.
_HINT = re.compile(r"# (?:NEEDED[:,] |(?=as in ))(.*)")
_BESIDE = 2  # the place of the comment after a value, in ruamel.yaml's list for a key


def value_at(content: Any, path: KeyPath) -> Any:
    """The value that a path leads to, or None."""
    for part in path:
        if isinstance(content, dict):
            content = content.get(part)
        elif isinstance(content, list) and isinstance(part, int) and part < len(content):
            content = content[part]
        else:
            return None
    return content


def nodes(content: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Every block, list and value with its path, from the top down."""
    yield path, content
    if isinstance(content, dict | list):
        for key, item in content.items() if isinstance(content, dict) else enumerate(content):
            yield from nodes(item, (*path, key))


def hints(text: str) -> dict[KeyPath, str]:
    """What a draft says beside each missing value."""
    found = {}
    for path, block in nodes(_load(_round_trip(text), text)):
        for key in block if isinstance(block, CommentedMap) else ():
            comment = _comment_beside(block, key)
            if comment and (hint := _HINT.match(comment.value)):
                found[*path, key] = hint[1]
    return found


def edited(text: str, changes: Mapping[KeyPath, Any]) -> str:
    """The text of a description with some values given, replaced or removed."""
    if not changes:
        return text
    yaml = _round_trip(text)
    document = _load(yaml, text)
    for (first, *rest), value in changes.items():
        # The outermost keys are read in any case.
        path = (next((key for key in document if str(key).lower() == first), first), *rest)
        if value is None:
            _remove(document, path)
        else:
            _put(document, path, value)
    written = io.StringIO()
    yaml.dump(document, written)
    return written.getvalue()


def _round_trip(text: str) -> YAML:
    yaml = YAML()
    yaml.preserve_quotes = True
    yaml.width = 10_000
    if not re.search(r"^- ", text, re.MULTILINE):
        yaml.indent(mapping=2, sequence=4, offset=2)
    return yaml


def _load(yaml: YAML, text: str) -> Any:
    try:
        return yaml.load(with_plain_quotes(text.replace("\xa0", " ")))
    except (YAMLError, ValueError) as error:
        raise InputError(f"dataset.yaml can be changed only as text ({error}).") from None


def _put(block: Any, path: KeyPath, value: Any) -> None:
    key, *rest = path
    if value_at(block, (key,)) is None:
        _drop_hint(block, key)
    if not rest:
        block[key] = _on_one_line(value)
        return
    if not isinstance(value_at(block, (key,)), dict | list):
        block[key] = CommentedMap()
    _put(block[key], tuple(rest), value)


def _remove(block: Any, path: KeyPath) -> None:
    """Remove a value, and each block that is then empty. A key with a comment stays, empty."""
    key, *rest = path
    if not isinstance(block, CommentedMap | CommentedSeq) or value_at(block, (key,)) is None:
        return
    if rest:
        _remove(block[key], tuple(rest))
        if block[key]:
            return
    if isinstance(block, CommentedMap) and any(block.ca.items.get(key, ())):
        block[key] = None
    else:
        del block[key]


def _on_one_line(value: Any) -> Any:
    if not isinstance(value, dict | list):
        return value
    node = CommentedMap(value) if isinstance(value, dict) else CommentedSeq(value)
    node.fa.set_flow_style()
    return node


def _comment_beside(block: Any, key: str | int) -> Any:
    comments = block.ca.items.get(key) if isinstance(block, CommentedMap) else None
    return comments[_BESIDE] if comments else None


def _drop_hint(block: Any, key: str | int) -> None:
    """The comment also holds any lines of comment that follow it, and those stay."""
    comment = _comment_beside(block, key)
    if comment and (hint := _HINT.match(comment.value)):
        comment.value = comment.value[hint.end() :]
        if not comment.value.strip():
            block.ca.items[key][_BESIDE] = None
