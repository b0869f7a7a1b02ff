"""A basin's dated series of flows, loads, samples and volumes, brought to the model's months."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import product
from typing import Any

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.records import Array, Line, Series, WaterTerm
from wetfate.kinds.lakes.schema.forcing import (
    FORCINGS,
    ForcingKeys,
    LoadSeries,
    SampledSeries,
    VolumeSeries,
)
from wetfate.readers.description.validation import validate
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.flow_request import FlowPeriod
from wetfate.readers.series.flows import read_load, read_water_term
from wetfate.readers.units.conversion import among, size_of
from wetfate.science.checks.general import suspicions_of
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.rtd.moments import merge_repeats


def is_dated(given: Any) -> bool:
    """Whether a forcing is a file with a column of dates."""
    return isinstance(given, dict) and "time" in given


class DatedSeries:
    """The reader of one basin's dated files, over the calendar `years` of the record."""

    def __init__(self, basin: str, years: range, files: DatasetFiles) -> None:
        self._basin = basin
        self._files = files
        self._first_day = date(years[0], 1, 1)
        firsts = [date(year, month, 1) for year, month in product(years, range(1, 13))]
        firsts.append(date(years[-1] + 1, 1, 1))
        self._edges = np.array([(day - self._first_day).total_seconds() for day in firsts])
        origin = files.origin(f"{self._first_day} 00:00", "years")
        self._period = FlowPeriod(
            origin,
            float(self._edges[-1]),
            start_name=f"1 January {self._first_day.year}",
            shortening="change 'years'",
        )

    def monthly_means(self, name: str, keys: ForcingKeys) -> Array:
        """The mean of a forcing in each month. That of an inflow's samples is flow-weighted."""
        si_unit, _ = FORCINGS[name]
        if si_unit.endswith(" s-1"):
            term = self._flow_or_load(name, getattr(keys, name))
            return term.flow.means(self._edges, held=term.held)
        form = validate(SampledSeries, getattr(keys, name), None)
        if name == "inflow_concentration" and is_dated(keys.inflow):
            inflow = self._flow_or_load("inflow", keys.inflow)
            return self._flow_weighted(self._samples(name, form, si_unit, inflow), inflow)
        return self._samples(name, form, si_unit).means(self._edges)

    def volumes(self, form: VolumeSeries) -> Line:
        """The volume at the start of each month, and at the end of the last, m3."""
        volume = self._samples("volume", form, "m3").at(self._edges)
        if volume.min() <= 0:
            day = self._day(self._edges[volume.argmin()])
            raise InputError(f"basins.{self._basin}.volume: it must be above zero, also on {day}.")
        return Line("year", self._first_day.year + np.arange(len(volume)) / 12, volume, "m3")

    def _flow_or_load(self, name: str, given: Any) -> WaterTerm:
        si_unit, _ = FORCINGS[name]
        key = f"{name} of {self._basin}"
        if si_unit.startswith("kg"):
            form = validate(LoadSeries, given, None)
            return read_load(key, form, si_unit, self._period, self._files)
        water = validate(WaterFile, given, None)
        among(water.value.unit, ("m^3/s", "m^3"), "m^3/d or m^3")  # and not a depth
        term = read_water_term(key, water, None, self._period, self._files)
        assert isinstance(term, WaterTerm)  # as it is a file
        return term

    def _samples(
        self,
        name: str,
        form: SampledSeries | VolumeSeries,
        si_unit: str,
        inflow: WaterTerm | None = None,
    ) -> Series:
        """Readings to be joined by straight lines, with the suspicions of the general checks.

        A non-detect is at half its limit.
        """
        files = self._files
        substance = files.compound if si_unit.startswith("kg") else None
        rows = files.readings(form, form.value, self._period.origin, substance=substance)
        size = (substance.to_mass if substance else size_of)(form.value.unit, si_unit)
        if rows.value.min() < 0:
            row = rows.row[rows.value.argmin()]
            raise InputError(
                f"{form.file}, row {row:.0f}: {name} cannot be negative. If that is a code for no "
                "reading, list it under 'missing'."
            )
        if rows.time[0] >= self._period.end or rows.time[-1] <= 0:
            raise InputError(
                f"{form.file} runs from {self._day(rows.time[0])} to {self._day(rows.time[-1])}, "
                "outside 'years'."
            )

        samples = Line("elapsed", rows.time, size * rows.value, si_unit, rows.censoring)
        series: CheckedSeries[Line] = CheckedSeries(
            subject=f"{self._basin}, {name.replace('_', ' ')}",
            samples=samples,
            replaced=lambda other: other,
            place=self._day,
            span=(0, self._period.end),
            is_episodic=substance is None,
        )
        if inflow:
            series = replace(series, passed=self._water_by(inflow).at)
        for suspicion in suspicions_of([series]):
            samples = files.interpretation.choose(samples, suspicion)
        halved = 1.0 if samples.censoring is None else np.where(samples.censoring < 0, 0.5, 1.0)
        return merge_repeats(Series(samples.x, halved * samples.value, si_unit))

    def _water_by(self, inflow: WaterTerm) -> Series:
        """The water that has come in by the end of each month, m3."""
        monthly = inflow.flow.means(self._edges, held=inflow.held) * np.diff(self._edges)
        return Series(self._edges, np.append(0.0, np.cumsum(monthly)))

    def _flow_weighted(self, samples: Series, inflow: WaterTerm) -> Array:
        """The mean of Q C over that of Q in each month, or the plain mean if no water came."""
        times = np.concatenate([self._edges, inflow.flow.time, samples.time])
        pieces = np.unique(times.clip(0, self._period.end))
        water = inflow.flow.means(pieces, held=inflow.held) * np.diff(pieces)
        firsts = np.searchsorted(pieces, self._edges[:-1])
        mass = np.add.reduceat(water * samples.means(pieces), firsts)
        total = np.add.reduceat(water, firsts)
        return np.asarray(np.divide(mass, total, out=samples.means(self._edges), where=total > 0))

    def _day(self, time: float) -> str:
        return str(self._first_day + timedelta(seconds=time))
