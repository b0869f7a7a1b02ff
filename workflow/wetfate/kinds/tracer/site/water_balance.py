"""The flow along a site and through time, from the terms of the budget that the user gave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
import scipy

from wetfate.core.errors import InputError
from wetfate.core.formatting import duration, number
from wetfate.core.lengths import snapped
from wetfate.core.records import Array, Series
from wetfate.kinds.tracer.records.data import Curve, Flow, Flows, TracerData
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.science.transport.flow_field import FlowField
from wetfate.science.transport.reach import Channel

# Where the flow at the injection is not given, it is at least this share of the first station's.
_LEAST_SHARE_AT_INJECTION = 0.5


@dataclass(frozen=True, eq=False, kw_only=True)
class FlowsAlongSite:
    """Flow, m3/s, at known places along the site and on one grid of times.

    Between places the flow is linear in distance, and beyond the last it keeps the same gradient.
    """

    places: Array  # m from the injection, starting at zero
    time: Array
    flow: Array  # by place and time
    end: float  # means are taken from the injection until this time, s
    evaporation: float = 0.0  # mean, m3/s per m
    lateral_inflow: float = 0.0  # mean, m3/s per m
    _means: dict[float | None, float] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def steady(cls, flow: float) -> Self:
        """The same flow everywhere and always."""
        return cls.along({0.0: flow, 1.0: flow})

    @classmethod
    def along(cls, flows: dict[float, float]) -> Self:
        """Steady flows at two or more distances, of which the first is zero."""
        places = sorted(flows)
        flow = np.array([[flows[place]] * 2 for place in places])
        return cls(places=np.array(places), time=np.array([0.0, 1.0]), flow=flow, end=1.0)

    @cached_property
    def varies(self) -> bool:
        """Whether the flow changes in time at any place."""
        return bool(np.ptp(self.flow, axis=1).any())

    def series(self, distance: float | None) -> Series:
        """The flow at a distance; a station without one is at the outlet."""
        if distance is None:
            return Series(self.time, self.flow[-1], "m3 s-1")
        below = min(int(np.searchsorted(self.places, distance, "right")), len(self.places) - 1)
        above = below - 1
        share = (distance - self.places[above]) / (self.places[below] - self.places[above])
        flow = self.flow[above] + share * (self.flow[below] - self.flow[above])
        return Series(self.time, flow, "m3 s-1")

    def mean(self, distance: float | None) -> float:
        """The mean flow at a distance while the tracer passed."""
        if distance not in self._means:
            self._means[distance] = mean_flow(self.series(distance), 0.0, self.end)
        return self._means[distance]

    def seepage(self, start: float, end: float) -> float:
        """The loss, m3/s per m, that evaporation leaves unexplained; negative for a gain."""
        loss = (self.mean(start) - self.mean(end)) / (end - start)
        unexplained = loss + self.lateral_inflow - self.evaporation
        beyond_rounding = abs(unexplained) * (end - start) > 1e-9 * self.mean(start)
        return unexplained if beyond_rounding else 0.0

    def surviving_share(self, start: float, end: float | None) -> float:
        """The share of a conservative solute that seepage leaves, in plug flow.

        It is exp(-∫ q_seep/Q dx). Q is linear in each stretch, so its logarithmic mean serves.
        """
        end = float(self.places[-1]) if end is None else end
        edges = np.unique(np.clip([*self.places, end], start, end))
        exponent = 0.0
        for above, below in pairwise(edges):
            flow = _logarithmic_mean(self.mean(above), self.mean(below))
            exponent += max(self.seepage(above, below), 0) * (below - above) / flow
        return float(np.exp(-exponent))

    def steady_time(self, time: Array) -> Array:
        """The time in which the mean outflow would pass the volume that really passed, s.

        On this clock a basin of constant volume behaves as under steady flow, provided that its
        mixing keeps pace with the flow.
        """
        if not self.varies:
            return time
        grid = np.union1d(self.time, np.append(time, 0.0))
        volume = scipy.integrate.cumulative_trapezoid(self.series(None).at(grid), grid, initial=0)
        passed = np.interp(time, grid, volume) - np.interp(0.0, grid, volume)
        return np.asarray(passed / self.mean(None))

    def flow_field(self, layout: Channel, origin: float) -> FlowField:
        """The water of a channel that starts at `origin`, through time.

        By continuity, dA/dt = -dQ/dx: a reach swells by any gain of water beyond its mean.
        """
        flow = np.array([self.series(origin + edge).value for edge in layout.edges])
        beyond_mean = flow - np.array(layout.flows)[:, None]
        swelling_rate = -np.diff(beyond_mean, axis=0) / np.diff(layout.edges)[:, None]
        area_change = scipy.integrate.cumulative_trapezoid(swelling_rate, self.time, initial=0)
        # Each reach's own area is then its mean over the test.
        area_change -= [[mean_flow(Series(self.time, x), 0.0, self.end)] for x in area_change]

        # A field has a value at both ends of each reach.
        steady = FlowField.steady(layout)
        return FlowField(
            time=self.time,
            places=steady.places,
            flow=np.repeat(flow.T, 2, axis=1)[:, 1:-1],
            area_change=np.repeat(area_change.T, 2, axis=1),
            dilution=np.repeat(steady.dilution, len(self.time), axis=0),
            lateral_load=np.repeat(steady.lateral_load, len(self.time), axis=0),
        )


def mean_flow(flow: Series, start: float, end: float) -> float:
    """The time mean over a span, or the value at an instant."""
    within = flow.spanning(start, end)
    if not np.ptp(within.value):
        return float(within.value[0])
    return float(np.trapezoid(within.value, within.time) / (end - start))


def water_budget(
    test: TracerData, pulses: Sequence[Pulse], tracer: str, *, means_of: str | None = None
) -> FlowsAlongSite | None:
    """The budget over the span of one tracer's pulses, or None if the user gave no flow.

    Its means are over that span too, or else over the span of the tracer named in `means_of`.
    """
    flows = test.flows
    if flows.inflow is None and flows.outflow is None and not flows.stations:
        return None
    start, last_reading = _span(pulses, tracer)
    _, end = _span(pulses, means_of or tracer)
    time = _common_times(flows, start, max(last_reading, end))
    length = test.length or max(curve.distance or 0 for curve in test.curves) or 1.0
    known = _known_flows(test, time, length)

    def mean_per_metre(term: Flow) -> float:
        return mean_flow(Series(time, _sampled(term, time)), 0.0, end) / length

    places = sorted(known)
    budget = FlowsAlongSite(
        places=np.array(places),
        time=time,
        flow=np.array([known[place] for place in places]),
        end=end,
        evaporation=mean_per_metre(flows.evaporation),
        lateral_inflow=mean_per_metre(flows.lateral_inflow),
    )
    _check_flowing(budget, test.curves)
    return budget


def flow_at_injection(flows: Mapping[float, float]) -> float:
    """The flow at distance zero, from steady flows at other distances.

    The stream is taken to gain or lose above its first station as it usually does below. The
    median gradient leaves out a tributary, and a limit keeps a steep one from running dry.
    """
    places = sorted(flows)
    first = places[0]
    gradients = [(flows[b] - flows[a]) / (b - a) for a, b in pairwise(places)]
    if not gradients:
        return flows[first]
    usual = sorted(gradients, key=abs)[(len(gradients) - 1) // 2]
    return max(flows[first] - usual * first, _LEAST_SHARE_AT_INJECTION * flows[first])


def injected_mass(test: TracerData, curve: Curve, budget: FlowsAlongSite | None) -> float | None:
    """The mass added, kg, if it is known and the curve's readings can be set against it.

    For readings of C/C0 it is the mass over C0.
    """
    injection = test.injection
    held = injection.held_concentration(curve)
    if held and budget:
        inflow = mean_flow(budget.series(0.0), 0.0, injection.duration)
        return held * injection.duration * inflow
    if not curve.calibrated:
        return None
    if curve.tracer in injection.rate:
        return injection.rate[curve.tracer] * injection.duration
    return injection.mass.get(curve.tracer)


def _span(pulses: Sequence[Pulse], tracer: str) -> tuple[float, float]:
    """From the injection, or any earlier reading, to a tracer's last reading."""
    times = [pulse.excess.time for pulse in pulses if pulse.tracer == tracer]
    return min(0.0, *(float(time[0]) for time in times)), max(float(time[-1]) for time in times)


def _known_flows(test: TracerData, time: Array, length: float) -> dict[float, Array]:
    """The flow through time at the inlet, and wherever else it is known, by distance."""
    flows = test.flows
    gain = _sampled(flows.lateral_inflow, time) - _sampled(flows.evaporation, time)
    gauged = {
        snapped(curve.distance, [length]): flows.stations[curve.station]
        for curve in test.curves
        if curve.station in flows.stations and curve.distance is not None
    }
    known = {distance: _sampled(flow, time) for distance, flow in gauged.items()}
    if flows.outflow is not None:
        known[length] = _sampled(flows.outflow, time)

    if flows.inflow is not None:
        known[0.0] = _sampled(flows.inflow, time)
    elif flows.outflow is not None:
        known.setdefault(0.0, known[length] - gain)
    elif len(gauged) > 1:
        known[0.0] = _sampled(flow_at_injection(gauged), time)
    else:
        (distance,) = gauged
        known[0.0] = known[distance] - gain * distance / length
    if len(known) == 1:
        known[length] = known[0.0] + gain
    return known


def _sampled(flow: Flow, time: Array) -> Array:
    return flow.at(time) if isinstance(flow, Series) else np.full_like(time, flow)


def _logarithmic_mean(first: float, last: float) -> float:
    if np.isclose(first, last, atol=0):
        return first
    return float((first - last) / np.log(first / last))


def _common_times(flows: Flows, start: float, end: float) -> Array:
    """The injection, the ends of the span, and the times of every flow series within it."""
    time = np.array([start, 0.0, end])
    for name in ("inflow", "outflow", "evaporation", "lateral_inflow"):
        series = getattr(flows, name)
        if not isinstance(series, Series):
            continue
        # A reading speaks for one logging interval, so the ends may fall that much short.
        step = 1.001 * float(np.median(np.diff(series.time)))
        if series.time[0] - step > start or series.time[-1] + step < end:
            raise InputError(
                f"flow.{name} runs from {duration(series.time[0])} to "
                f"{duration(series.time[-1])} after the injection, but is needed from "
                f"{duration(start)} to {duration(end)}. Extend the series, or give each "
                "curve a 'window' that ends within it."
            )
        time = np.append(time, series.between(start, end).time)
    return np.unique(time)


def _check_flowing(budget: FlowsAlongSite, curves: tuple[Curve, ...]) -> None:
    places = {"the inlet": 0.0, "the outlet": None} | {x.station: x.distance for x in curves}
    for name, distance in places.items():
        flow = budget.mean(distance)
        if flow <= 0:
            raise InputError(
                f"flow: the budget leaves a mean flow of {number(flow)} m^3/s at {name}, and it "
                "must be above zero. Check the values and units under 'flow'."
            )
