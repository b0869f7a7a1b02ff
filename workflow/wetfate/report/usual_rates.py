"""How an areal rate stands against those of other wetlands."""

from collections.abc import Sequence
from dataclasses import replace

from wetfate.core.formatting import number
from wetfate.core.quantities import YEAR
from wetfate.core.records import Estimate
from wetfate.report.display import Display, is_doubtful
from wetfate.report.key_numbers import is_determined
from wetfate.report.references import cite, references_in
from wetfate.report.render import Methods

# For BOD and nutrients, m/s. Section 4.2 of Alvord and Kadlec (1996), who cite Kadlec and Knight.
_LOWEST = 12 / YEAR
_HIGHEST = 35 / YEAR
# They were printed as whole numbers, so a rate that rounds to one of them is not beyond it.
_ROUNDING = 0.5 / YEAR


def against_usual_rates(rate: Estimate | None, display: Display) -> str:
    """A sentence that compares an areal rate with published ones, or nothing without a rate.

    It is above or below them only if its whole interval is. A doubtful rate gets no verdict.
    """
    if not (rate and is_determined(rate) and rate.value > 0):
        return ""
    unit = display.unit("areal_rate")
    ends = [end / unit.size for end in (_LOWEST, _HIGHEST)]
    usual = " to ".join(number(end, 2 if end < 100 else 3) for end in ends) + f"\xa0{unit.name}"
    source = f"reported for BOD and nutrients in other wetlands {cite('Alvord and Kadlec 1996')}"
    if is_doubtful(rate):
        return f"For comparison, areal rates of {usual} were {source}."
    verdict = "consistent with"
    # A missing limit is NaN, which min and max pass over in second place.
    if min(rate.value, rate.low) > _HIGHEST + _ROUNDING:
        verdict = "above"
    elif max(rate.value, rate.high) < _LOWEST - _ROUNDING:
        verdict = "below"
    return f"The areal rate is {verdict} the {usual} {source}."


def with_sources(methods: Methods, answer: Sequence[str]) -> Methods:
    """The methods, whose references also hold the works that a page's answer cites."""
    cited = {*methods.references, *references_in(" ".join(answer))}
    return replace(methods, references=sorted(cited, key=str.lower))
