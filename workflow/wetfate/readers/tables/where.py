"""Picking the rows of a long table by their labels, and saying which labels were excluded."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, listed
from wetfate.core.records import Note
from wetfate.core.suspicions import Suspicion
from wetfate.readers.tables.headers import fold, folded_spellings
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.table import Row, without_midnight

_MOST_TEXTS_OFFERED = 200  # when no row meets a `where`
_MOST_LABELS_LISTED = 8
# A slip is rare. A label with over this share of the wanted one's rows is another station.
_MOST_SLIPS_SHARE = 0.34
_MOST_ROWS_OF_A_STRAY = 3  # a label that is not like the wanted one, but may still be meant for it
# In a label as short as TN, another letter is another thing.
_SHORTEST_WORD = 3


@dataclass
class _Condition:
    """One entry of `where`: the texts of which a column must hold one."""

    column: int | str
    texts: Sequence[str]
    position: int
    verdicts: dict[str, bool] = field(default_factory=dict)  # for each text seen in the column
    # The labels of the rows with a number that fail this condition and no other.
    passed_over: Counter[str] = field(default_factory=Counter)

    def holds_in(self, row: Row) -> bool:
        """Whether the row has the text. Folding is slow, so each spelling is judged once."""
        cell = row.cell(self.position)
        if cell not in self.verdicts:
            self.verdicts[cell] = any(spells(cell, text) for text in self.texts)
        return self.verdicts[cell]


def spells(cell: str, text: str) -> bool:
    """Whether a cell has the text of a `where`, in any case or code page."""
    return not folded_spellings(text).isdisjoint({fold(cell), fold(without_midnight(cell))})


def where_line(where: Mapping[int | str, Sequence[str]]) -> str:
    """The line of dataset.yaml that gives these conditions."""
    written = {column: texts[0] if len(texts) == 1 else texts for column, texts in where.items()}
    entries = [f"{_quoted(column)}: {_quoted(texts)}" for column, texts in written.items()]
    return f"where: {{{', '.join(entries)}}}"


def _quoted(value: object) -> str:
    """A column, a text or a list of texts as YAML reads it back."""
    return json.dumps(value, ensure_ascii=False)


class RowFilter:
    """The conditions of a `where`, whose columns are at `positions`, counted from 0."""

    def __init__(
        self,
        file: str,
        where: Mapping[int | str, Sequence[str]],
        positions: Sequence[int],
        value: int,
    ) -> None:
        self._file = file
        self._value_position = value
        self._conditions = [
            _Condition(column, texts, position)
            for (column, texts), position in zip(where.items(), positions, strict=True)
        ]
        self._rows_passed = 0

    def passes(self, row: Row) -> bool:
        """Whether a row meets every condition."""
        failed = [condition for condition in self._conditions if not condition.holds_in(row)]
        if not failed:
            self._rows_passed += 1
        elif len(failed) == 1 and looks_numeric(row.cell(self._value_position).lstrip("<> ")):
            failed[0].passed_over[row.cell(failed[0].position)] += 1
        return not failed

    def check_all_met(self) -> None:
        """Refuse a text that no row has."""
        for condition in self._conditions:
            for text in condition.texts:
                if not any(spells(cell, text) for cell in condition.verdicts):
                    texts_seen = list(condition.verdicts)[:_MOST_TEXTS_OFFERED]
                    raise InputError(
                        f"{self._file}: no row has '{text}' in column {condition.column!r}. "
                        f"{did_you_mean(text, texts_seen)}"
                    )

    def accept(self, column: int | str, label: str) -> None:
        """From now on let through the rows with this label too."""
        for condition in self._conditions:
            if condition.column == column:
                condition.verdicts[label] = True

    def suspicions(self) -> list[Suspicion[tuple[Any, ...]]]:
        """A suspicion of each excluded label that is likely a slip, with what to `accept`."""
        suspicions: list[Suspicion[tuple[Any, ...]]] = []
        for condition in self._conditions:
            for label, count in condition.passed_over.items():
                if self._is_slip(condition, label):
                    has = f"'{label}'" if label else "nothing"
                    meant = " or ".join(f"'{text}'" for text in condition.texts)
                    seen = (
                        f"'where' excludes {counted(count, 'row')} with {has} in column "
                        f"{condition.column!r}. If {meant} was meant, correct the file."
                    )
                    alternatives = {"With them": (condition.column, label)}
                    suspicions.append(
                        Suspicion(Flag.EXCLUDED_ROWS, seen, alternatives, subject=self._file)
                    )
        return suspicions

    def notes(self) -> Iterator[Note]:
        """A note of the rare labels that were excluded, and are not like the wanted one."""
        for condition in self._conditions:
            rare_labels = [
                f"'{label}'"
                for label, count in condition.passed_over.items()
                if count <= min(self._most_slips, _MOST_ROWS_OF_A_STRAY)
                if not self._is_slip(condition, label)
            ]
            if rare_labels:
                more = ["others"] if len(rare_labels) > _MOST_LABELS_LISTED else []
                text = (
                    f"'where' excludes a few rows with "
                    f"{listed(rare_labels[:_MOST_LABELS_LISTED] + more)} in column "
                    f"{condition.column!r}."
                )
                yield Note(text, self._file)

    @property
    def _most_slips(self) -> float:
        return max(_MOST_SLIPS_SHARE * self._rows_passed, 1)

    def _is_slip(self, condition: _Condition, label: str) -> bool:
        is_rare = condition.passed_over[label] <= self._most_slips
        return not label or (is_rare and any(_is_slip_for(label, x) for x in condition.texts))


def _is_slip_for(label: str, wanted: str) -> bool:
    """Whether a label is the wanted one but for punctuation, or for one slip in its letters."""
    typed = re.sub(r"[\W_]", "", fold(label))
    meant = re.sub(r"[\W_]", "", fold(wanted))
    if re.findall(r"[1-9]\d*", label) != re.findall(r"[1-9]\d*", wanted):  # S1 and S2
        return False
    if typed == meant or _is_mangled(label, wanted):
        return True
    shorter, longer = sorted((typed, meant), key=len)
    if len(longer) == len(shorter) + 1:
        return len(longer) >= _SHORTEST_WORD and shorter in _less_one_letter(longer)
    if len(longer) != len(shorter):
        return False
    differences = [place for place in range(len(typed)) if typed[place] != meant[place]]
    if len(differences) == 1:
        # 'Cell A' and 'Cell B' differ in a word of one letter.
        is_lettered = any(len(word) == 1 for word in re.split(r"[\W_]+", wanted))
        return len(meant) >= _SHORTEST_WORD and not is_lettered
    return len(differences) == 2 and sorted(typed) == sorted(meant)


def _is_mangled(label: str, wanted: str) -> bool:
    """Whether the label is the wanted one in another code page, or without its first zeros."""
    if not wanted.isascii():
        pattern = ".{0,4}".join(map(re.escape, re.split(r"[^\0-\x7f]", wanted)))
        has_letters = sum(x.isascii() and x.isalpha() for x in wanted) >= _SHORTEST_WORD
        return has_letters and bool(re.fullmatch(pattern, label, re.IGNORECASE))
    return label.lstrip("0") == wanted.lstrip("0")


def _less_one_letter(word: str) -> set[str]:
    return {word[:place] + word[place + 1 :] for place in range(len(word))}
