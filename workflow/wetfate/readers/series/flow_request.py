"""What a series of water is read for: its keys and its period, which it must cover."""

from dataclasses import dataclass, replace

from scipy.constants import hour

from wetfate.core.errors import InputError
from wetfate.core.formatting import duration
from wetfate.core.records import Array, WaterTerm
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.time.time_column import Origin

# In usual logging intervals. A reading speaks for one, so the ends may fall that much short of the
# period. A long period's end may also be an hour off, if its clock differs by summer time.
END_SHORTFALL = 1.001
_SHORTEST_PERIOD_WITH_SLACK = 100 * hour


@dataclass(frozen=True)
class FlowPeriod:
    """The time for which flows are needed: from the `origin` to the `end`, s."""

    origin: Origin
    end: float
    # In a short test one storm in a gap matters, and the analysis knows what must be covered.
    is_test: bool = False
    # For messages: what the origin is called, and how the user makes the period shorter.
    start_name: str = "period.start"
    shortening: str = "shorten the period"


@dataclass(frozen=True)
class FlowRequest:
    """What a series of water is read against. `key` names it in messages."""

    key: str
    keys: WaterFile
    files: DatasetFiles
    period: FlowPeriod
    other_water: float  # that enters in the period, m3

    def choose(self, usual: WaterTerm, suspicion: Suspicion[WaterTerm]) -> WaterTerm:
        """The flow to go on with, under a suspicion of this series."""
        return self.files.interpretation.choose(usual, replace(suspicion, subject=self.key))


def check_coverage(request: FlowRequest, time: Array, interval: float) -> None:
    """Refuse rows, at this usual interval, that fall short of either end of the period."""
    if request.period.is_test:
        return
    shortfall = END_SHORTFALL * interval
    if request.period.end > _SHORTEST_PERIOD_WITH_SLACK:
        shortfall += hour
    if time[0] > shortfall or time[-1] + shortfall < request.period.end:
        advice = f"Extend the series, or {request.period.shortening}."
        if not request.keys.cumulative:
            advice += " If no water passed in the times that it does not list, add gaps: zero."
        raise InputError(
            f"{request.key} runs from {duration(time[0])} to {duration(time[-1])} after "
            f"{request.period.start_name}, but the period lasts {duration(request.period.end)}. "
            f"{advice}"
        )


def check_overlap(request: FlowRequest, time: Array, interval: float) -> None:
    """Refuse rows that lie wholly outside the period."""
    if time[0] >= request.period.end or time[-1] + interval <= 0:
        raise InputError(
            f"{request.key} runs from {duration(time[0])} to {duration(time[-1])} after "
            f"{request.period.start_name}, outside the period. Check the period and the times."
        )
