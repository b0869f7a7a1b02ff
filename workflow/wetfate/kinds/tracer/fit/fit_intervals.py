"""The intervals at one station: linearised at first, and from profiles once they are wanted."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from math import isnan

from wetfate.core.flags import Flag
from wetfate.core.records import Uncertain
from wetfate.kinds.tracer.models.model import Derived
from wetfate.science.fitting.local_profile import LocalProfile
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.profile import Limit
from wetfate.science.fitting.uncertainty import Uncertainty

# A linearised interval that spans this factor may prove far wider in a profile.
_BORDERLINE = 2.0


@dataclass(frozen=True, kw_only=True)
class FitIntervals:
    """One station's part of the `errors` of a fit, which several stations may share."""

    errors: Uncertainty
    names: Mapping[str, str]  # of each of its parameters in that fit
    derived: Derived
    # What the readings themselves leave to some derived quantities.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    local: Callable[[], LocalProfile] | None = None  # in a fit of many reaches

    def profile(self, parameters: Collection[str]) -> None:
        """Follow the profiles of some parameters, which the `estimates` take from then on."""
        keys = [self.names[name] for name in parameters]
        limits = [Limit(self._function(name), *ends) for name, ends in self.ranges.items()]
        local = self.local() if self.local and keys else None
        for key in keys:
            self.errors.profile_interval(key, local, limits)

    def estimates(self) -> dict[str, Uncertain]:
        """The parameters, and what is derived from them."""
        estimates = {name: self.errors.interval(key) for name, key in self.names.items()}
        for name in self.derived:
            estimates[name] = self.errors.delta_interval(self._function(name), self.names.values())
        for name, (low, high) in self.ranges.items():
            estimates[name] = _within(estimates[name], low, high)
        return estimates

    def extremes(self) -> list[Values]:
        """The station's values at the ends of all the profiles so far."""
        return [self._own(values) for values in self.errors.extremes]

    def _own(self, values: Values) -> Values:
        return {name: values[key] for name, key in self.names.items()}

    def _function(self, name: str) -> Callable[[Values], float]:
        return lambda values: self.derived[name](self._own(values))


def may_be_skewed(linearised: Uncertain) -> bool:
    """Whether the readings fix a parameter, but so loosely that its profile may be lopsided."""
    return linearised.high > _BORDERLINE * linearised.low


def _within(estimate: Uncertain, low: float, high: float) -> Uncertain:
    """An estimate whose interval keeps within a range. If it had none, that is its interval."""
    if Flag.FIXED in estimate.flags:
        return estimate
    # A range that starts at zero leaves the quantity as undetermined as it was.
    lifted = (Flag.NOT_IDENTIFIABLE, Flag.AT_BOUND) if low else ()
    return replace(
        estimate,
        low=low if isnan(estimate.low) else max(estimate.low, low),
        high=high if isnan(estimate.high) else min(estimate.high, high),
        flags=tuple(x for x in estimate.flags if x not in lifted),
    )
