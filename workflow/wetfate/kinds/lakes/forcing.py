"""From a description of lakes to their system of equations, for the record or for a scenario."""

from collections.abc import Mapping, Sequence

import numpy as np

from wetfate.core.records import Array, Line
from wetfate.kinds.lakes.records import MIXED, LakeBasin, LakeRates, LakeScenario, LakesData
from wetfate.science.lakes import pathways
from wetfate.science.lakes.system import LOADS, LakeSystem, SedimentStores


def given_rates(lakes: LakesData) -> LakeRates:
    """The description's own rates and initial concentrations. A rate that it lacks is zero."""
    return LakeRates(
        transformation=tuple(basin.transformation_rate or 0.0 for basin in lakes.basins),
        initial_concentration=tuple(basin.initial_concentration for basin in lakes.basins),
    )


def build_system(
    lakes: LakesData, rates: LakeRates, scenario: LakeScenario | None = None
) -> LakeSystem:
    """The mass balance over the years of a scenario, or else of the record.

    A scenario that starts before the record starts from clean water.
    """
    scenario = scenario or LakeScenario("", lakes.first_year, lakes.last_year, rates="")
    calendar = _Calendar(lakes, scenario)
    basins = lakes.basins
    forcings = [calendar.forcing(basin) for basin in basins]
    loads = [_loads(basin, forcing) for basin, forcing in zip(basins, forcings, strict=True)]
    outflow = np.transpose([forcing["outflow"] for forcing in forcings])

    volume = np.array([basin.volume for basin in basins])
    volumes = None
    if any(basin.volumes for basin in basins):
        volumes = np.transpose([calendar.volumes(basin) for basin in basins])
    initial_mass = (volume if volumes is None else volumes[0]) * rates.initial_concentration
    is_hindcast = scenario.first_year != lakes.first_year
    if is_hindcast:
        initial_mass = np.zeros_like(volume)

    epilimnion = None
    if any(basin.is_stratified for basin in basins):
        epilimnion = np.transpose([calendar.epilimnion(basin) for basin in basins])

    routes = _between_basins(lakes.names, [basin.drains_to for basin in basins]).T
    exchange = _between_basins(lakes.names, [basin.exchange for basin in basins])
    volatilization = [
        pathways.volatilization_rate(basin.transfer_velocity, basin.area, basin.volume)
        for basin in basins
    ]
    return LakeSystem(
        first_year=scenario.first_year,
        volume=volume,
        initial_mass=initial_mass,
        loads={
            name: np.transpose([load[name] * calendar.load_factor for load in loads])
            for name in LOADS
        },
        flushing=outflow / volume,
        routes=np.ascontiguousarray(routes),
        exchange=np.maximum(exchange, exchange.T),  # either basin may give it
        volatilization=np.array(volatilization),
        sedimentation=np.array([_sedimentation_rate(basin) for basin in basins]),
        transformation=np.array(rates.transformation),
        volumes=volumes,
        stores=_stores(basins, is_hindcast),
        epilimnion=epilimnion,
        thermocline_exchange=np.array([_thermocline_exchange(basin) for basin in basins]),
        loss_is_settling=lakes.is_nutrient,
    )


def _stores(basins: Sequence[LakeBasin], is_hindcast: bool) -> SedimentStores | None:
    if not any(basin.release_rate for basin in basins):
        return None
    given = np.array([basin.initial_store for basin in basins], dtype=float)  # None is NaN
    return SedimentStores(
        release=np.array([basin.release_rate for basin in basins]),
        burial=np.array([basin.burial_rate for basin in basins]),
        initial_mass=np.zeros(len(basins)) if is_hindcast else given,
    )


class _Calendar:
    """The months of a scenario. Those outside the record repeat its nearest year."""

    def __init__(self, lakes: LakesData, scenario: LakeScenario) -> None:
        self._scenario = scenario
        years = np.arange(scenario.first_year, scenario.last_year + 1)
        nearest_year = years.clip(lakes.first_year, lakes.last_year)
        january = 12 * (nearest_year - lakes.first_year)
        self._month_of_record = (january[:, None] + np.arange(12)).ravel()
        self._outside_record = np.repeat(years != nearest_year, 12)

        years_after_record = np.maximum(years - lakes.last_year, 0)
        yearly_factor = (1 + scenario.yearly_change) ** years_after_record
        if scenario.factors:
            listed_years, listed_factors = np.transpose(scenario.factors)
            yearly_factor = np.interp(years, listed_years, listed_factors) * yearly_factor
        self.load_factor = np.where(self._outside_record, np.repeat(yearly_factor, 12), 1.0)

    def volumes(self, basin: LakeBasin) -> Array:
        """A basin's volume at the start and after each month. Outside the record it is level."""
        years = self._scenario.first_year + np.arange(len(self._month_of_record) + 1) / 12
        return basin.volumes.at(years) if basin.volumes else np.full(len(years), basin.volume)

    def epilimnion(self, basin: LakeBasin) -> Array:
        """The fraction of a basin's volume that its surface layer holds in each month."""
        layers = basin.stratification or MIXED
        since_onset = (self._month_of_record + 1 - layers.first_month) % 12
        is_stratified = since_onset <= (layers.last_month - layers.first_month) % 12
        return np.where(is_stratified, layers.epilimnion, 1.0)

    def forcing(self, basin: LakeBasin) -> dict[str, Array]:
        """Each forcing of a basin by month, with the scenario's changes outside the record."""
        by_month = {}
        for name, given in basin.forcing.items():
            if isinstance(given, Line):
                by_month[name] = given.value[self._month_of_record]
            else:
                by_month[name] = np.full(len(self._month_of_record), given)
        for name, changed in self._scenario.forcing.get(basin.name, {}).items():
            by_month[name] = np.where(self._outside_record, changed, by_month[name])
        return by_month


def _between_basins(names: Sequence[str], links: Sequence[Mapping[str, float]]) -> Array:
    """A matrix with a row for each basin's links, and a column for the basin at their far end."""
    return np.array([[link.get(name, 0.0) for name in names] for link in links])


def _thermocline_exchange(basin: LakeBasin) -> float:
    return ((basin.stratification or MIXED).exchange_velocity or 0.0) / basin.mean_depth


def _sedimentation_rate(basin: LakeBasin) -> float:
    if basin.settling_velocity:
        return pathways.settling_rate(basin.settling_velocity, basin.area, basin.volume)
    return pathways.sedimentation_rate(
        basin.distribution_coefficient, basin.sediment_accumulation, basin.area, basin.volume
    )


def _loads(basin: LakeBasin, forcing: Mapping[str, Array]) -> dict[str, Array]:
    """Each of LOADS by month, kg/s."""

    def season(*names: str) -> Array | float:
        """Each month's load over the year's mean, unless one of these is given by month."""
        if any(name in basin.monthly for name in names):
            return 1.0
        return 12 * np.resize(basin.season, len(forcing["use"]))

    runoff = pathways.tributary_load(forcing["use"], forcing["runoff_share"])
    measured = forcing["tributary_load"] * season("tributary_load")
    with_inflow = forcing.get("inflow", 0.0) * forcing.get("inflow_concentration", 0.0)
    rain = pathways.wet_deposition(forcing["wet_deposition"], basin.area)
    air = forcing["air_concentration"]
    return {
        "tributary": runoff * season("use", "runoff_share") + measured + with_inflow,
        "wet_deposition": rain * season("wet_deposition"),
        "dry_deposition": pathways.dry_deposition(
            air, basin.particle_share, basin.deposition_velocity, basin.area
        ),
        "air_water": pathways.gas_absorption(
            air, basin.particle_share, basin.air_water_ratio, basin.transfer_velocity, basin.area
        ),
    }
