"""What a column takes on trust, each with the inputs that show how far it can move the results."""

from collections.abc import Collection
from typing import NamedTuple

from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.suspicions import Inputs, Suspicion
from wetfate.science.sediment.outcome import Outcome

_METHANE_SATURATION = 1.4  # mol/m3, under one atmosphere at 25 °C
_HIGHEST_IONIC_STRENGTH = 100.0  # mol/m3, for the activity coefficients
CAUSES = (Flag.TEMPERATURE_ASSUMED, Flag.SUPERSATURATED, Flag.EXTRAPOLATED)


class Assumption(NamedTuple):
    """An assumption, and another `value` of the input with this `name` that would be plausible."""

    cause: Flag
    seen: str
    words: str
    name: str
    value: float

    @property
    def inputs(self) -> dict[str, float]:
        """The input that the alternative changes."""
        return {self.name: self.value}

    def suspicion(self, alternative: Inputs, subject: str) -> Suspicion[Inputs]:
        """The suspicion to weigh. No interval excuses a temperature that was never given."""
        return Suspicion(
            self.cause,
            self.seen,
            {self.words: alternative},
            subject=subject,
            is_assumption=self is not COLD,
        )


COLD = Assumption(
    Flag.TEMPERATURE_ASSUMED,
    "no temperature is given, so diffusion is that of 25 °C. Add the input temperature, as it was "
    "when the sediment was measured.",
    "At 4 °C",
    "temperature",
    277.15,  # as at the bottom of a deep lake
)


def assumptions_of(outcome: Outcome, given: Collection[str]) -> list[Assumption]:
    """Those that a solved column rests on, with the inputs of these names `given`."""
    found = [] if "temperature" in given else [COLD]
    methane = outcome.profiles["methane"].max()
    if methane > _METHANE_SATURATION and "methane_saturation" not in given:
        seen = (
            f"methane reaches {number(methane, 2)} mM, but forms no bubbles. Add the input "
            f"methane_saturation: about {_METHANE_SATURATION} mM, and as much again for each 10 m "
            "of water above."
        )
        words = "With bubbles, as in shallow water"
        found.append(
            Assumption(Flag.SUPERSATURATED, seen, words, "methane_saturation", _METHANE_SATURATION)
        )
    if outcome.inputs["ionic_strength"] > _HIGHEST_IONIC_STRENGTH:
        seen = "the activity coefficients are poor above an ionic strength of 100 mM."
        words = "With those of 100 mM"
        found.append(
            Assumption(Flag.EXTRAPOLATED, seen, words, "ionic_strength", _HIGHEST_IONIC_STRENGTH)
        )
    return found
