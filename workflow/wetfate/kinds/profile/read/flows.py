"""The steady flows of a survey: as given, or the means of dated series before it."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
from scipy.constants import Julian_year, hour, minute

from wetfate.core.doubts import TOLERANCE, effect
from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, number
from wetfate.core.records import Note, WaterTerm
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.profile.schema import ProfileDescription
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.flow_request import FlowPeriod
from wetfate.readers.series.flows import read_water_term
from wetfate.readers.time.time_column import Origin

# Times at which the water that has passed is summed, to find the travel time within 0.5 %.
_AGES = np.geomspace(1, 10 * Julian_year, 4000)


class SteadyFlows(NamedTuple):
    """The water that enters and leaves a site, m3/s."""

    inflow: float | None = None
    outflow: float | None = None
    evaporation: float = 0.0
    lateral_inflow: float = 0.0

    @property
    def through_flow(self) -> float | None:
        """The inflow, or else the outflow, if either was given."""
        return self.outflow if self.inflow is None else self.inflow


def read_flows(
    description: ProfileDescription, files: DatasetFiles, volume: float | None = None
) -> SteadyFlows:
    """The flows, with each series as its mean while the site's `volume`, m3, passed.

    A plateau has no volume, and takes the flows at the time of the survey.
    """
    series = description.flow_series
    given = SteadyFlows(**{name: x for name, x in description.flow if name not in series})
    if not series:
        return given
    surveyed = _survey_time(description, files)

    def read(period: FlowPeriod) -> dict[str, WaterTerm]:
        area = description.site.surface_area
        terms = {name: read_water_term(name, x, area, period, files) for name, x in series.items()}
        return {name: term for name, term in terms.items() if isinstance(term, WaterTerm)}

    # The water in the upper half of a site met only the later flows. A plateau needs a calm hour.
    span, other_span = minute, hour
    if volume:
        until_survey = read(FlowPeriod(surveyed, 0.0, is_test=True, start_name="survey_time"))
        span = _travel_time(volume, given, until_survey, files)
        other_span = span / 2
    period = FlowPeriod(
        _earlier(surveyed, span),
        span,
        start_name="the sampled water came in",
        shortening="check survey_time",
    )
    terms = read(period)

    def means(length: float) -> SteadyFlows:
        of_terms = {name: x.volume(span - length, span) / length for name, x in terms.items()}
        return given._replace(**of_terms)

    usual, other = means(span), means(other_span)
    if not (usual.through_flow and other.through_flow):
        raise InputError(f"{files.path}: flow: no water was passing at survey_time. Check both.")
    when = f"as a mean over the {duration(span)} before the survey" if volume else "at the survey"
    for name in terms:
        text = f"it is taken as steady at {number(getattr(usual, name))} m³/s, {when}."
        files.notes.append(Note(text, f"flow.{name}"))
    if effect(usual.through_flow, other.through_flow) < TOLERANCE:
        return usual
    suspicion = Suspicion(
        Flag.UNSTEADY_FLOW,
        "it changed before the survey, but the samples are read as a steady profile.",
        {f"With its mean over the last {duration(other_span)}": other},
        subject="flow",
        is_assumption=True,
    )
    return files.interpretation.choose(usual, suspicion)


def _survey_time(description: ProfileDescription, files: DatasetFiles) -> Origin:
    text = description.survey_time
    assert text  # the schema has seen to that
    moment = files.origin(text, "survey_time")
    is_date_alone = isinstance(moment, datetime) and ":" not in text and moment.hour == 0
    return _earlier(moment, -12 * hour) if is_date_alone else moment


def _earlier(moment: Origin, seconds: float) -> Origin:
    """The moment so many seconds before, across any change of the clocks."""
    if not isinstance(moment, datetime):
        return moment - seconds
    if moment.tzinfo is None:
        return moment - timedelta(seconds=seconds)
    return (moment.astimezone(UTC) - timedelta(seconds=seconds)).astimezone(moment.tzinfo)


def _travel_time(
    volume: float, given: SteadyFlows, terms: Mapping[str, WaterTerm], files: DatasetFiles
) -> float:
    """The time before zero in which the mean of the inflow and the outflow brings a volume, s."""
    edges = -np.append(0.0, _AGES)[::-1]
    flows = [
        terms[name].flow.means(edges, held=terms[name].held)[::-1] if name in terms else steady
        for name, steady in (("inflow", given.inflow), ("outflow", given.outflow))
    ]
    known = [flow for flow in flows if flow is not None]
    passed = np.cumsum(np.diff(_AGES, prepend=0.0) * sum(known) / len(known))
    if passed[-1] < volume:
        raise InputError(
            f"{files.path}: flow: less than the site's volume had passed by survey_time. Check "
            "that time, and the units."
        )
    return float(np.ceil(np.interp(volume, passed, _AGES)))
