"""Weighing a suspicion: the rows are worked out again under each alternative, and compared."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import isnan, nan
from typing import Generic, NamedTuple, TypeVar

from wetfate.core.doubts import BOUNDLESS, TOLERANCE, Doubt, can_be_doubtful, effect
from wetfate.core.flags import Flag
from wetfate.core.formatting import number, percent
from wetfate.core.quantities import described
from wetfate.core.records import Estimate, Note, RowKey

Inputs = TypeVar("Inputs")
# The function that made the rows. A row that it leaves out does not rest on these inputs, and one
# that it gives as NaN cannot be found from them.
Evaluate = Callable[[Inputs], Mapping[RowKey, float]]

# An alternative is one guess, and the truth may lie further off. So once it has moved any result
# beyond the tolerance, the doubt also takes in those that it moves by this much.
_ONCE_IN_DOUBT = 0.7 * TOLERANCE
# If it moves a key number by this much, no result that rests on the same data is left standing.
_GROSS = 0.15
# A smaller change is rounding, or the tolerance of a search.
_UNCHANGED = 1e-4


@dataclass(frozen=True)
class Suspicion(Generic[Inputs]):
    """Something seen in the data. It is a doubt only if an alternative moves a result.

    Each of the `alternatives` is another plausible interpretation, under the words that open a
    sentence on its effect, such as "Without it". With none, nothing that rests on the data stands.
    What rests on them is whatever changes with the inputs `disturbed`, or else every row.
    """

    cause: Flag
    seen: str
    alternatives: Mapping[str, Inputs] = field(default_factory=dict)
    subject: str = field(default="", kw_only=True)
    remedy: str = field(default="", kw_only=True)  # lines of dataset.yaml
    column: str = field(default="", kw_only=True)  # the one that the remedy is for, if any
    disturbed: Inputs | None = field(default=None, kw_only=True)
    # A fault is no random error, so a wide interval does not excuse it. One that holds the
    # result of another assumption has said all that there is to say.
    is_assumption: bool = field(default=False, kw_only=True)


class _Move(NamedTuple):
    """A row, and its value under one alternative."""

    row: Estimate
    other: float
    words: str

    @property
    def effect(self) -> float:
        return effect(self.row.value, self.other, described(self.row.quantity).least_scale)


def is_main(row: Estimate) -> bool:
    """Whether the glossary counts a row's quantity among the results that users come for."""
    return described(row.quantity).main


def weigh(
    suspicion: Suspicion[Inputs],
    rows: Sequence[Estimate],
    evaluate: Evaluate[Inputs],
    is_key: Callable[[Estimate], bool] = is_main,
) -> Doubt:
    """The rows that a suspicion moves, with its warning. If it moves none, that is only a remark.

    The warning gives the effect on a key number: of the first result in `rows` that has one moved.
    """
    open_rows = [row for row in rows if can_be_doubtful(row) and not isnan(row.value)]
    if not suspicion.alternatives:
        resting = _resting_on(suspicion, open_rows, evaluate)
        return _doubt(suspicion, "", BOUNDLESS, dict.fromkeys(resting, ()))

    moves = [
        move
        for move in _moves(suspicion, open_rows, evaluate)
        if move.effect > _ONCE_IN_DOUBT
        if not _is_excused(move, is_fault_in_key=is_key(move.row) and not suspicion.is_assumption)
    ]
    beyond_tolerance = [move for move in moves if move.effect > TOLERANCE]
    if not beyond_tolerance:
        return _doubt(suspicion, "", 0.0, {})

    others: dict[RowKey, tuple[float, ...]] = {}
    for move in moves:
        others[move.row.key] = (*others.get(move.row.key, ()), move.other)
    told = _move_to_tell([move for move in beyond_tolerance if is_key(move.row)])
    if told is None:
        lesser = {move.row.key: others[move.row.key] for move in moves if not is_key(move.row)}
        return _doubt(suspicion, "This affects some minor results, but no key result.", 0.0, lesser)
    if told.effect > _GROSS and suspicion.disturbed is not None:
        others = dict.fromkeys(_resting_on(suspicion, open_rows, evaluate), ()) | others
    return _doubt(suspicion, _in_words(told, rows), told.effect, others)


def _moves(
    suspicion: Suspicion[Inputs], rows: Sequence[Estimate], evaluate: Evaluate[Inputs]
) -> Iterator[_Move]:
    """Each row under each alternative, in the order of the rows."""
    results = {words: evaluate(inputs) for words, inputs in suspicion.alternatives.items()}
    for row in rows:
        for words, values in results.items():
            if row.key in values:
                yield _Move(row, float(values[row.key]), words)


def _is_excused(move: _Move, *, is_fault_in_key: bool) -> bool:
    # An alternative may be the very one that set a limit, so rounding must not put it outside.
    slack = _UNCHANGED * abs(move.row.value)
    return not is_fault_in_key and move.row.low - slack <= move.other <= move.row.high + slack


def _resting_on(
    suspicion: Suspicion[Inputs], rows: Sequence[Estimate], evaluate: Evaluate[Inputs]
) -> list[RowKey]:
    """The rows that change at all when the suspected data are disturbed."""
    if suspicion.disturbed is None:
        return [row.key for row in rows]
    values = evaluate(suspicion.disturbed)
    return [
        row.key for row in rows if effect(row.value, values.get(row.key, row.value)) > _UNCHANGED
    ]


def _move_to_tell(moves: Sequence[_Move]) -> _Move | None:
    """The largest move at the first place that has any."""
    if not moves:
        return None
    first = moves[0].row
    there = [x for x in moves if (x.row.tracer, x.row.station) == (first.tracer, first.station)]
    # Amounts move alike, so rounding must not decide which of them is named.
    return max(there, key=lambda move: round(move.effect, 3))


def _doubt(
    suspicion: Suspicion[Inputs],
    sentence: str,
    size: float,
    others: Mapping[RowKey, tuple[float, ...]],
) -> Doubt:
    if not others:
        return Doubt(
            Note(f"{suspicion.seen} No result is significantly affected.", suspicion.subject)
        )
    note = Note(
        text=f"{suspicion.seen} {sentence}".strip(),
        subject=suspicion.subject,
        warning=True,
        cause=suspicion.cause.value,
        effect=size,
        remedy=suspicion.remedy,
        column=suspicion.column,
    )
    return Doubt(note, others)


def _in_words(move: _Move, rows: Sequence[Estimate]) -> str:
    """A sentence such as "Without it, the mass out is 63 % lower."."""
    row = move.row
    label = described(row.quantity).label.partition(",")[0]
    name = label[0].lower() + label[1:]
    alike = [other for other in rows if other.quantity == row.quantity]
    if any(other.tracer != row.tracer for other in alike):
        name += f" of {row.tracer}"
    if row.station and any(other.station != row.station for other in alike):
        name += f" ({row.station})"
    return f"{move.words}, the {name} {_change(move)}."


def _change(move: _Move) -> str:
    quantity = described(move.row.quantity)
    if isnan(move.other):
        return "cannot be calculated"
    if quantity.percent:
        return f"is {percent(move.other, 2)} instead of {percent(move.row.value, 2)}"
    if move.other == 0:
        return "is zero"
    ratio = move.other / move.row.value if move.row.value else nan
    if isnan(ratio):
        return "is no longer zero"
    if ratio < 0:
        return "changes its sign"
    if ratio > 2:
        return f"is {number(ratio, 2)} times as large"
    return f"is {percent(abs(ratio - 1), 2)} {'higher' if ratio > 1 else 'lower'}"
