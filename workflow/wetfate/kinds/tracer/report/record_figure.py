"""A curve's whole record, with the window and the baseline, which a reader can adjust."""

import json
from dataclasses import replace

import numpy as np

from wetfate.core.formatting import counted
from wetfate.core.records import Series
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.report.axes import (
    DASHED,
    every_nth,
    in_units,
    kept_readings,
    readings_label,
    time_label,
)
from wetfate.report import palette
from wetfate.report.display import Display
from wetfate.report.plain_chart import Mark, Shade, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

# A page holds at most about this many readings in and near the window, and this many beyond.
_NEAR_READINGS, _FAR_READINGS = 3000, 1000


def record_figure(curve: Curve, pulse: Pulse, display: Display) -> Picture:
    """The picture, with the data from which the page makes it adjustable."""
    caption = (
        f"{readings_label(curve)} of {curve.name}, with the baseline and the integration window."
    )
    if pulse.set_aside:
        caption += (
            f" Crosses mark the {counted(len(pulse.set_aside.time), 'excluded reading')}, at the "
            "edge if off the scale."
        )
    drawn = _chart(curve, pulse, display, caption)
    return replace(drawn, editor=json.dumps(_editor_data(curve, pulse, display)))


def _window(curve: Curve, pulse: Pulse) -> tuple[float, float]:
    """A window that was given may start long before both the record and the injection."""
    start, end = pulse.window
    return max(start, min(float(curve.readings.time[0]), 0.0)), end


def _plateau_line(curve: Curve, pulse: Pulse) -> Series | None:
    """The two ends of any plateau that gave results, as readings."""
    plateau = pulse.plateau
    if not plateau or not (plateau.reached or pulse.is_step):
        return None
    time = np.array([plateau.start, plateau.end])
    change = -pulse.level if curve.washout else pulse.level
    return Series(time, np.array([pulse.background.at(end) + change for end in time]))


def _reading_label(display: Display) -> str:
    return f"Reading ({display.concentration.name})"


def _chart(curve: Curve, pulse: Pulse, display: Display, caption: str) -> Picture:
    kept = kept_readings(curve, pulse)
    start, end = _window(curve, pulse)
    # A sloping background is known only across the window.
    ends = [start, end] if pulse.background.slope else [min(start, kept.time[0]), kept.time[-1]]
    background = Series(np.array(ends), np.array([pulse.background.at(time) for time in ends]))
    marks = [
        Mark(readings_label(curve), *in_units(display, kept), marker="dot"),
        Mark(
            "Baseline", *in_units(display, background), palette.VERMILION, dashes=DASHED, width=1.2
        ),
    ]
    if plateau := _plateau_line(curve, pulse):
        name = "Last level" if pulse.is_still_rising else "Plateau"
        marks.append(Mark(name, *in_units(display, plateau), palette.ORANGE, width=2.5))
    # Excluded readings have no say in the scale, or one code would flatten the pulse.
    y = Scale.around(_reading_label(display), np.concatenate([mark.y for mark in marks]))
    if pulse.set_aside:
        marks.append(Mark("Excluded", *in_units(display, pulse.set_aside), palette.PURPLE, "cross"))
    return plain_chart(
        caption,
        f"Concentration against time for the record of {curve.name}.",
        Scale.around(time_label(display), np.concatenate([mark.x for mark in marks])),
        y,
        marks,
        shade=Shade("Window", start / display.time.size, end / display.time.size, palette.SKY),
    )


def _editor_data(curve: Curve, pulse: Pulse, display: Display) -> dict[str, object]:
    """All in the units of the page, which are also those of the lines that it offers."""
    unit = display.concentration

    def columns(readings: Series) -> dict[str, list[float]]:
        return {
            "time": [float(f"{time:.7g}") for time in readings.time / display.time.size],
            "value": [float(f"{value:.6g}") for value in readings.value / unit.size],
        }

    window = _window(curve, pulse)
    set_aside = pulse.set_aside or curve.readings.taken(slice(0))
    return {
        "curve": curve.name,
        "kept": columns(_thinned(kept_readings(curve, pulse), window)),
        "set_aside": columns(every_nth(set_aside, _FAR_READINGS // 2)),
        "plateau": columns(_plateau_line(curve, pulse) or curve.readings.taken(slice(0))),
        "is_step": pulse.is_step,
        "window": [time / display.time.size for time in window],
        "levels": [pulse.background.at(time) / unit.size for time in window],
        "time_unit": display.time.name,
        "unit": curve.display_unit if unit.size == curve.display_size else unit.name,
        "time_label": time_label(display),
        "reading_label": _reading_label(display),
        "readings_label": readings_label(curve),
    }


def _thinned(readings: Series, window: tuple[float, float]) -> Series:
    start, end = window
    margin = (end - start) / 2
    near = (readings.time >= start - margin) & (readings.time <= end + margin)
    parts = (
        every_nth(readings.taken(near), _NEAR_READINGS),
        every_nth(readings.taken(~near), _FAR_READINGS),
    )
    return readings.taken(np.isin(readings.time, np.concatenate([part.time for part in parts])))
