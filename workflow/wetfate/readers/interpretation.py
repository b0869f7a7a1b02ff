"""How a reader goes on where a file can be interpreted in more than one way."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from wetfate.core.records import Note
from wetfate.core.suspicions import Suspicion

Choice = TypeVar("Choice")


class Ambiguity(NamedTuple):
    """A reader's suspicion, with only the words of its alternatives."""

    note: Note
    alternatives: tuple[str, ...]
    is_assumption: bool


@dataclass
class Interpretation:
    """The choices in one reading of a dataset, and the ambiguities that it has `met`.

    All are the usual ones, but for any `trial`: an ambiguity's note, and one of its alternatives.
    """

    trial: tuple[Note, str] | None = None
    met: list[Ambiguity] = field(default_factory=list)

    def choose(self, usual: Choice, suspicion: Suspicion[Choice]) -> Choice:
        """What to go on with: the `usual`, or the alternative that is on trial.

        Suspicions in the same words are one, so a file that is read twice is read alike.
        """
        note = Note(
            text=suspicion.seen,
            subject=suspicion.subject,
            warning=True,
            cause=suspicion.cause.value,
            remedy=suspicion.remedy,
            column=suspicion.column,
        )
        self.met.append(Ambiguity(note, tuple(suspicion.alternatives), suspicion.is_assumption))
        if self.trial and self.trial[0] == note:
            return suspicion.alternatives.get(self.trial[1], usual)
        return usual

    def doubt(self, suspicion: Suspicion[None]) -> None:
        """Note a suspicion that has no alternative, so that no result stands."""
        self.choose(None, suspicion)
