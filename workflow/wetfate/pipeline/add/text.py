"""A draft in words: its dataset.yaml, and what the command says of it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from wetfate.pipeline.add import quoted
from wetfate.pipeline.add.draft import COMMENT, Blank, Choice, Draft, Keys, Remarked
from wetfate.readers.description.validation import KeyPath

_OPENING = (
    "# A draft. Fill in each line marked NEEDED, and check the rest. Every value takes its unit."
)
_PLAIN = re.compile(r"[a-z][a-z_]*|[\d.]+ [a-zA-Z/]+")
_COMMENT_COLUMN = 21
_MOST_OTHERS = 8  # that a sentence offers
# YAML would take these for something other than a name.
_RESERVED = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"}


def as_yaml(draft: Draft) -> str:
    """The text of dataset.yaml, in which a missing value is left empty beside a comment."""
    faults = [_comment(f"NEEDED: {fault}") for fault in draft.faults]
    return "\n".join([_OPENING, *faults, *_block(draft.description), ""])


def in_words(draft: Draft) -> list[str]:
    """What was chosen, what the user should know, and what is still needed, each thing once."""
    choices = draft.choices.values()
    still_needed = [
        *(_question(choice) for choice in choices if choice.value is None),
        *(_missing(path, blank) for path, blank in draft.blanks.items() if blank.is_needed),
        *(fault.rstrip(".") for fault in draft.faults),
    ]
    sentences = [
        *(_decision(path, x) for path, x in draft.choices.items() if x.value is not None),
        *draft.remarks,
        *(f"Still needed: {item}." for item in still_needed),
    ]
    return list(dict.fromkeys(sentences))


def _decision(path: KeyPath, choice: Choice) -> str:
    source = "from column" if path[-1] == "column" else "to be"
    sentence = f"{choice.role[0].upper()}{choice.role[1:]}: taken {source} {choice.value!r}."
    if not choice.others:
        return sentence
    option = f", for {choice.option}" if choice.option else ""
    return f"{sentence} Others{option}: {_names(choice)}."


def _question(choice: Choice) -> str:
    return f"{choice.role}. Choose from {_names(choice)}"


def _names(choice: Choice) -> str:
    names = ", ".join(repr(other.value) for other in choice.others[:_MOST_OTHERS])
    more = len(choice.others) - _MOST_OTHERS
    return f"{names} and {more} more" if more > 0 else names


def _missing(path: KeyPath, blank: Blank) -> str:
    """A key by its path; but in words if it belongs to a file, as it may then be there twice."""
    if path[-1] in ("unit", "interval"):
        return blank.purpose
    return ".".join(part for part in path if isinstance(part, str))


def _block(keys: Keys) -> Iterator[str]:
    for key, node in keys.items():
        if key != COMMENT:
            yield from _entry(_key(key), node)


def _entry(key: str, node: Any) -> list[str]:
    if isinstance(node, Remarked):
        first, *rest = _entry(key, node.value)
        lines = [_beside(first, node.comment), *rest]
        return [f"# {line}" for line in lines] if node.suggested else lines
    if isinstance(node, Blank):
        return [_beside(key, _hint(node))]
    if isinstance(node, Choice):
        if node.value is None:
            return [_beside(key, f"NEEDED: {_question(node)}")]
        return _entry(key, node.value)
    if isinstance(node, dict) and ("cell" not in node or isinstance(node.get("unit"), Blank)):
        return [key, *(f"  {line}" for line in _block(node))]
    if isinstance(node, list) and node and isinstance(node[0], dict):
        return [key, *(f"  {line}" for item in node for line in _item(item))]
    return [f"{key} {_inline(node)}"]


def _item(keys: Keys) -> Sequence[str]:
    first, *rest = _block(keys)
    comments = [_comment(keys[COMMENT])] if COMMENT in keys else []
    return [*comments, f"- {first}", *(f"  {line}" for line in rest)]


def _hint(blank: Blank) -> str:
    example = f"as in {blank.example}"
    if blank.is_needed:
        return f"NEEDED: {blank.purpose}, {example}" if blank.purpose else f"NEEDED, {example}"
    return f"{example}; {blank.purpose}" if blank.purpose else example


def _beside(line: str, comment: str) -> str:
    return f"{line:{_COMMENT_COLUMN}} {_comment(comment)}"


def _comment(text: str) -> str:
    """A comment on one line, whatever line ends a file's own text has brought into it."""
    return f"# {' '.join(filter(str.isprintable, text.split()))}"


def _key(key: int | str) -> str:
    return f"{_inline(key)}:"


def _is_plain(text: str) -> bool:
    """Whether YAML reads a text as itself without quotes: a word, or a number with its unit."""
    return bool(_PLAIN.fullmatch(text)) and text not in _RESERVED


def _inline(value: object) -> str:
    """A value, a list or a mapping as YAML on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_key(key)} {_inline(x)}" for key, x in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, str):
        return value if _is_plain(value) else quoted(value)
    return str(value).lower()
