"""What the figures of a breakthrough curve share: their labels, units and readings."""

import numpy as np

from wetfate.core.records import Array, Series
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.report.display import Display

DASHED = (3.7, 1.6)  # dash and gap, in widths of the line


def time_label(display: Display) -> str:
    """The label of an axis of the time since the injection."""
    return f"Time since injection ({display.time.name})"


def excess_label(display: Display, *, washout: bool = False) -> str:
    """The label of an axis of the concentration above baseline."""
    return f"{'Fall' if washout else 'Above baseline'} ({display.concentration.name})"


def readings_label(curve: Curve) -> str:
    """What a legend calls a curve's readings."""
    return "Synthetic readings" if curve.synthetic else "Readings"


def in_units(display: Display, series: Series) -> tuple[Array, Array]:
    """The times and concentrations of a series, in the units of the page."""
    return series.time / display.time.size, series.value / display.concentration.size


def kept_readings(curve: Curve, pulse: Pulse) -> Series:
    """A curve's readings, less any that were excluded."""
    if pulse.set_aside is None:
        return curve.readings
    return curve.readings.taken(~np.isin(curve.readings.time, pulse.set_aside.time))


def every_nth(readings: Series, most: int) -> Series:
    """The readings, thinned evenly to no more than `most`."""
    return readings.taken(slice(None, None, len(readings.time) // most + 1))
