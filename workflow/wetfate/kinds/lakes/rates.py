"""Transformation rates from the surveys of lakes, by weighted least squares."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import log, sqrt

import numpy as np
from scipy.special import chdtrc

from wetfate.core.estimates import Results
from wetfate.core.flags import Flag
from wetfate.core.records import Z_95, Array, Estimate, Uncertain
from wetfate.kinds.lakes.forcing import build_system, given_rates
from wetfate.kinds.lakes.records import FitPlan, LakeBasin, LakeRates, LakesData, RivalLayers
from wetfate.kinds.lakes.surveys import modelled_surveys
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.search import minimise
from wetfate.science.fitting.uncertainty import Uncertainty
from wetfate.science.kinetics.half_life import uncertain_half_life
from wetfate.science.lakes.system import LakeSystem, MassBalance

_PRECISION = 1e-8  # of the mass balance, on the scale of the residuals
_OVERDISPERSED = 0.05  # a chi-square less likely than this has its errors widened


def survey_scale(basin: LakeBasin) -> Array:
    """What each residual of a basin is divided by: its error, or else the highest survey."""
    assert basin.samples is not None
    if basin.errors:
        return basin.errors.value
    return np.full(len(basin.samples.x), np.abs(basin.samples.value).max())


def misfit(lakes: LakesData, system: LakeSystem, places: Sequence[int]) -> Array:
    """Model less survey in the basins at these places, over the error or the highest survey."""
    balance = MassBalance(system)
    residuals = []
    for place in places:
        basin = lakes.basins[place]
        if basin.samples is None:
            continue
        modelled = modelled_surveys(basin, balance, place)
        residuals.append(basin.samples.residuals(modelled) / survey_scale(basin))
    return np.concatenate(residuals)


def _rate_name(basin: str) -> str:
    return f"rate of {basin}"


def _start_name(basin: str) -> str:
    return f"start of {basin}"


def _by_basin(names: Sequence[str], values: Values, otherwise: LakeRates) -> LakeRates:
    """The rates and initial concentrations that `values` names, and `otherwise` for the rest."""
    rates = zip(names, otherwise.transformation, strict=True)
    starts = zip(names, otherwise.initial_concentration, strict=True)
    return LakeRates(
        transformation=tuple(float(values.get(_rate_name(name), x)) for name, x in rates),
        initial_concentration=tuple(float(values.get(_start_name(name), x)) for name, x in starts),
    )


class PlanFit:
    """The fit of each of a plan's `groups` in turn.

    Outside a group, a basin has its given rate or, failing that, the one fitted so far.
    """

    def __init__(self, lakes: LakesData, plan: FitPlan) -> None:
        self.lakes = lakes
        self.plan = plan
        self.groups: list[GroupFit] = []
        without_rate = [basin.name for basin in lakes.basins if basin.transformation_rate is None]
        carried_on = [*map(_rate_name, without_rate), *map(_start_name, without_rate)]
        self._values: dict[str, float] = {}
        for group in plan.groups:
            so_far = {name: value for name, value in self._values.items() if name in carried_on}
            system = build_system(lakes, _by_basin(lakes.names, so_far, given_rates(lakes)))
            for pathway, factor in plan.scale.items():
                system = system.scaled(pathway, np.where(np.isin(lakes.names, group), factor, 1.0))
            self.groups.append(GroupFit(lakes, plan, group, system))
            self._values |= self.groups[-1].solution.values

    def group_of(self, place: int) -> "GroupFit":
        """The group in which the basin at this place was fitted."""
        return next(group for group in self.groups if place in group.basins)

    def rows(self, rivals: Sequence[RivalLayers] = ()) -> list[Estimate]:
        """The rows of every group, with intervals that reach to the rates of any `rivals`."""
        return [row for group in self.groups for row in group.rows(rivals)]

    def rates(self) -> LakeRates:
        """The rate and the initial concentration of every basin, with their errors."""
        names = self.lakes.names
        in_order = [*map(_rate_name, names), *map(_start_name, names)]
        shifts = [
            tuple(shift.get(name, 0.0) for name in in_order)
            for group in self.groups
            for shift in group.shifts()
        ]
        best = _by_basin(names, self._values, given_rates(self.lakes))
        return replace(best, shifts=tuple(shifts))


class GroupFit:
    """The least-squares fit of some `basins` together, within a `system` that holds all of them."""

    def __init__(
        self, lakes: LakesData, plan: FitPlan, group: Sequence[str], system: LakeSystem
    ) -> None:
        self.lakes = lakes
        self.plan = plan
        self._system = system
        self.basins = {
            place: basin
            for place, basin in enumerate(lakes.basins)
            if basin.name in group and basin.fitted
        }
        self._unfitted = LakeRates(
            tuple(system.transformation), tuple(system.initial_mass / system.initial_volume)
        )

        self._parameters, start = self._parameters_and_start()
        self.solution = minimise(self._residuals, self._parameters, start)
        surveys = [basin.samples for basin in self.basins.values() if basin.samples]
        self.degrees_of_freedom = sum(len(each.x) for each in surveys) - len(self._parameters)
        self._has_errors = all(basin.errors for basin in self.basins.values() if basin.samples)
        self.is_overdispersed = bool(
            self._has_errors
            and self.degrees_of_freedom > 0
            and chdtrc(self.degrees_of_freedom, self.solution.cost) < _OVERDISPERSED
        )

    @cached_property
    def balance(self) -> MassBalance:
        """The mass balance at the fitted values."""
        return MassBalance(self._system_at(self.solution.values))

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        # Errors that the residuals bear out are taken as known. Otherwise the scatter sets them.
        known_scatter = 1.0 if self._has_errors and not self.is_overdispersed else None
        return Uncertainty(
            self._residuals, self._parameters, self.solution, _PRECISION, known_scatter
        )

    @property
    def scatter(self) -> float:
        """The standard deviation of the weighted residuals."""
        return sqrt(self.solution.cost / self.degrees_of_freedom)

    def rate(self, basin: LakeBasin) -> Uncertain:
        """A basin's transformation rate, 1/s."""
        return self._uncertainty.linear_interval(_rate_name(basin.name))

    def refitted(self, lakes: LakesData, basin: LakeBasin) -> "GroupFit":
        """The fit of one basin to its surveys and layers in other `lakes`, the rest as here."""
        other = build_system(lakes, given_rates(lakes))
        system = replace(
            self.balance.system,
            epilimnion=other.epilimnion,
            thermocline_exchange=other.thermocline_exchange,
        )
        return GroupFit(lakes, self.plan, [basin.name], system)

    def rows(self, rivals: Sequence[RivalLayers] = ()) -> list[Estimate]:
        """Each basin's rate, half-life and any fitted start, and how well the group fits."""
        results = Results()
        flags = list(self.lakes.flags)
        if self.is_overdispersed:
            flags.append(Flag.POOR_FIT)
        if not self.solution.converged:
            flags.append(Flag.NOT_CONVERGED)

        for place, basin in self.basins.items():
            row = (self.lakes.compound, basin.name, self.plan.name)
            rate = self.rate(basin)
            others = [x.transformation_rate for x in rivals if x.station == basin.name]
            rate = replace(rate, low=min([rate.low, *others]), high=max([rate.high, *others]))
            rate_flags = list(flags)
            renewals = (rate.value + self._system.mean_flushing(place)) * self._system.duration
            if renewals < log(2):  # less than half of what the basin holds is replaced
                rate_flags.append(Flag.SHORT_RECORD)
            half_life = uncertain_half_life(rate)
            results.add(row, tuple(rate_flags), transformation_rate=rate, half_life=half_life)
            if self._has_errors:
                results.add(row, tuple(flags), chi_square=self.solution.cost)
            if _start_name(basin.name) in self.solution.values:
                start = self._uncertainty.linear_interval(_start_name(basin.name))
                results.add(row, tuple(flags), initial_concentration=start)
            results.add(row, tuple(flags), degrees_of_freedom=self.degrees_of_freedom)
        return results.estimates

    def shifts(self) -> list[Values]:
        """Independent moves of one standard error, from which bands are drawn.

        Where only the scatter gives the errors, they are stretched by Student's t over the normal.
        """
        if self._has_errors or self.degrees_of_freedom < 1:
            return self._uncertainty.shifts()
        return [
            {name: half_width / Z_95 for name, half_width in shift.items()}
            for shift in self._uncertainty.shifts(widened=True)
        ]

    def _parameters_and_start(self) -> tuple[list[Parameter], Values]:
        """What is fitted, and where the search starts: at no loss, from the given concentration."""
        parameters = []
        start = {}
        for place, basin in self.basins.items():
            # A rate may come out negative. That shows a missing load, and keeps the interval fair.
            scale = self._system.rate_scale(place)
            least = -scale - 1 / self._system.duration  # a lower one makes the mass run away
            rate = Parameter(
                _rate_name(basin.name), scale, low=least, high=1e3 * scale, logarithmic=False
            )
            parameters.append(rate.constrained(basin.bounds))
            start[rate.name] = basin.bounds.start or 0.0
            if self.plan.free_start and basin.samples:
                highest = float(np.abs(basin.samples.value).max())
                initial = Parameter(
                    _start_name(basin.name), highest, low=0.0, high=100 * highest, logarithmic=False
                )
                parameters.append(initial)
                start[initial.name] = self._unfitted.initial_concentration[place]
        return parameters, start

    def _residuals(self, values: Values) -> Array:
        return misfit(self.lakes, self._system_at(values), list(self.basins))

    def _system_at(self, values: Values) -> LakeSystem:
        rates = _by_basin(self.lakes.names, values, self._unfitted)
        return replace(
            self._system,
            transformation=np.array(rates.transformation),
            initial_mass=np.array(rates.initial_concentration) * self._system.initial_volume,
        )
