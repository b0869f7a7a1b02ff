"""Allowing for how a curve's water was collected: through tubing, or over an interval."""

from dataclasses import replace

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.formatting import duration
from wetfate.core.records import Array, Note, Series
from wetfate.kinds.tracer.records.data import Curve, Flows
from wetfate.kinds.tracer.schema.curve import CurveKeys
from wetfate.kinds.tracer.schema.signal import Composite
from wetfate.science.rtd.composites import back_to_back_intervals, value_at_midpoint

# How far through its interval a sample's time lies.
_STAMPS = {"start": 0.0, "middle": 0.5, "end": 1.0}
_ROUNDING = 1.05  # of times that were noted to the minute, by which intervals may seem to overlap


def as_at_the_station(
    curve: Curve, given: CurveKeys, flows: Flows, notes: list[Note], key: str
) -> Curve:
    """The curve that a sensor at the station itself would have shown. It adds to the `notes`."""
    if given.composite:
        curve = _at_midpoints(curve, given.composite, key)
        text = (
            "each sample is a composite, and is converted to the value at the middle of its "
            "interval."
        )
        notes.append(Note(text, curve.name))
    if given.tubing_volume:
        flow = flows.inflow if flows.inflow is not None else flows.outflow
        if not flow or isinstance(flow, Series):
            raise InputError(f"{key}.tubing_volume: needs a steady flow.inflow, as in 2 mL/h.")
        delay = given.tubing_volume / flow
        curve = _with_readings(curve, curve.readings.time - delay, curve.readings.value)
        text = (
            f"the water spent {duration(delay)} in the tubing, which is subtracted from the "
            "sample times."
        )
        notes.append(Note(text, curve.name))
    return curve


def _at_midpoints(curve: Curve, composite: Composite, key: str) -> Curve:
    time = curve.readings.time
    stamp = _STAMPS[composite.stamped]
    interval = back_to_back_intervals(time, stamp)
    if composite.duration:
        if composite.duration > _ROUNDING * interval.min():
            raise InputError(
                f"{key}.composite.duration: is longer than the {duration(interval.min())} between "
                "two samples. Without it, each sample fills the time between two rows."
            )
        interval = np.full(len(time), composite.duration)
    midpoint = time + (0.5 - stamp) * interval
    value = value_at_midpoint(midpoint, curve.readings.value, interval)
    if curve.censoring:  # a limit stays what the laboratory gave
        value = np.where(curve.censoring.value == 0, value, curve.readings.value)
    return _with_readings(curve, midpoint, value)


def _with_readings(curve: Curve, time: Array, value: Array) -> Curve:
    censoring = replace(curve.censoring, time=time) if curve.censoring else None
    return replace(curve, readings=Series(time, value, curve.readings.unit), censoring=censoring)
