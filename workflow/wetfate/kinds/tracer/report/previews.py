"""Each breakthrough curve as a small figure, for the page of a campaign."""

import numpy as np

from wetfate.core.records import Series
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.report.axes import (
    DASHED,
    every_nth,
    in_units,
    kept_readings,
    time_label,
)
from wetfate.kinds.tracer.report.findings import TracerFindings
from wetfate.report import palette
from wetfate.report.plain_chart import Mark, Shade, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

_MARGIN = 0.3  # of the window's length, shown on each side of it
_MOST_READINGS = 300
_FEWEST_IN_A_LINE = 60


def curve_preview(findings: TracerFindings, curve: Curve) -> Picture:
    """The readings in and near the window, with the baseline."""
    pulse = findings.residence.pulse(curve)
    display = findings.display(curve)
    time = curve.readings.time
    window = np.clip(pulse.window, time[0], time[-1])
    margin = _MARGIN * (window[1] - window[0])
    kept = kept_readings(curve, pulse)
    near = kept.taken((kept.time >= window[0] - margin) & (kept.time <= window[1] + margin))
    across, up = in_units(display, every_nth(near, _MOST_READINGS))
    levels = np.array([pulse.background.at(end) for end in window])
    ends, baseline = in_units(display, Series(window, levels))
    return plain_chart(
        curve.name,
        f"The breakthrough curve of {curve.name}, with its window and baseline.",
        Scale.around(time_label(display), np.concatenate([across, ends])),
        Scale.around(display.concentration.name, np.concatenate([up, baseline])),
        [
            Mark("Readings", across, up, marker="dot" if len(up) < _FEWEST_IN_A_LINE else None),
            Mark("Baseline", ends, baseline, palette.VERMILION, dashes=DASHED),
        ],
        shade=Shade("Window", ends[0], ends[1], palette.SKY),
    )
