"""Reading YAML as plain data. This module is light, because the Snakefile imports it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from wetfate.errors import InputError
from wetfate.inputs.text import decode, read_bytes


class _AsTyped(SafeConstructor):
    """Leaves dates and numbers as they were typed: station 1.10 is not station 1.1."""


def _text(_: SafeConstructor, node: Any) -> str:
    return str(node.value)


def _integer(_: SafeConstructor, node: Any) -> int | str:
    text = str(node.value)
    return int(text) if text.isdecimal() and str(int(text)) == text else text


_AsTyped.add_constructor("tag:yaml.org,2002:timestamp", _text)
_AsTyped.add_constructor("tag:yaml.org,2002:float", _text)
_AsTyped.add_constructor("tag:yaml.org,2002:int", _integer)


def read_yaml(path: Path) -> tuple[dict[str, Any], str]:
    """The keys and values in a file, and its text."""
    raw = read_bytes(path)
    # Three such bytes in a row are neither UTF-8 nor a Western word, and would be garbled.
    if re.search(rb"[\xc0-\xfd]{3}", raw) and not raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(
            f"{path}: its text is in a code page that it does not name. Save it as UTF-8."
        )
    # No-break spaces come with text pasted from a page, and look like any other.
    text = decode(raw, str(path)).replace("\xa0", " ")
    loader = YAML(typ="safe", pure=True)
    loader.Constructor = _AsTyped
    try:
        content = loader.load("\n".join(line.rstrip() for line in text.split("\n")))
    except MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(
            f"{path}{line}: {error.problem}. Indent with spaces, give each key once, and put "
            "quotes around text that holds any of : # % , { } [ ]."
        ) from None
    except (YAMLError, RecursionError) as error:
        raise InputError(f"{path}: is not YAML that can be read ({error}).") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: expected lines of 'key: value', starting with 'version: 1'.")
    return content, text


def values_of(key: str, content: Any) -> Iterator[str]:
    """The value of every such key, at any depth: `file` for raw files, `dataset` for links."""
    if isinstance(content, dict):
        if isinstance(content.get(key), str | int):
            yield str(content[key])
        content = list(content.values())
    if isinstance(content, list):
        for item in content:
            yield from values_of(key, item)
