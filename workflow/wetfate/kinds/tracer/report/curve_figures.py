"""The figures that every curve has: its record, its fits and their residuals."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wetfate.core.formatting import counted
from wetfate.core.records import Series
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import Run
from wetfate.kinds.tracer.report.axes import (
    DASHED,
    excess_label,
    in_units,
    readings_label,
    time_label,
)
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.kinds.tracer.report.record_figure import record_figure
from wetfate.report import palette
from wetfate.report.display import Display, capitalized
from wetfate.report.plain_chart import Mark, Marker, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale


class _Look(NamedTuple):
    """How one model is drawn: as a line, and as the points of its residuals."""

    colour: str
    dashes: tuple[float, ...]
    marker: Marker
    width: float = 1.2


_SELECTED_LOOK = _Look(palette.BLUE, (), "dot", palette.BOLD_WIDTH)
_OTHER_LOOKS = (
    _Look(palette.GREEN, (1, 1.6), "triangle"),
    _Look(palette.VERMILION, DASHED, "square"),
    _Look(palette.ORANGE, (5, 1, 1, 1, 1, 1), "diamond"),
)
_THIN_WIDTH = 1.1
_PATH_WIDTH = 0.8
_PATH_DASHES = ((), (5, 2), (1.5, 1.5))
_TAIL_DASHES = (6.4, 1.6, 1, 1.6)


def curve_figures(findings: TracerFindings, curve: Curve, *, leads: bool) -> list[Picture]:
    """The curve with its selected model, which may lead the page; then its record and its fits."""
    pulse = findings.residence.pulse(curve)
    pictures = {
        "breakthrough": replace(_breakthrough_figure(findings, curve), leads=leads),
        "record": record_figure(curve, pulse, findings.display(curve)),
        "log": _logarithmic_figure(findings, curve),
    }
    if findings.fits.of(curve):
        pictures["residuals"] = _residuals_figure(findings, curve)
    return [named(picture, name, findings, curve) for name, picture in pictures.items()]


def named(picture: Picture, name: str, findings: TracerFindings, curve: Curve) -> Picture:
    """A curve's picture under a short name, which tells the curve if the test has several."""
    is_one_of_several = len(findings.curves) > 1
    suffix = f" {curve.tracer} {curve.station}" if is_one_of_several else ""
    return replace(picture, name=name + suffix)


def _marks(findings: TracerFindings, curve: Curve, lines: list[Mark]) -> list[Mark]:
    time, excess = in_units(findings.display(curve), findings.residence.pulse(curve).excess)
    readings = Mark(readings_label(curve), time, excess, marker="dot")
    return [readings, *lines, *_tail_line(findings, curve)]


def _breakthrough_figure(findings: TracerFindings, curve: Curve) -> Picture:
    display = findings.display(curve)
    # A bold line would hide the readings that it follows.
    thin = _SELECTED_LOOK._replace(width=_THIN_WIDTH)
    looks = {x.model: thin for x in findings.fits.of(curve) if x.preferred}
    marks = _marks(findings, curve, _model_lines(findings, curve, looks))
    kind = "washout curve" if curve.washout else "breakthrough curve"
    subject = capitalized(f"{'synthetic ' if curve.synthetic else ''}{kind} of {curve.name}")
    quantity = excess_label(display, washout=curve.washout)
    return plain_chart(
        f"{subject}, with the selected model." if looks else f"{subject}.",
        f"{subject}: concentration against time.",
        Scale.around(time_label(display), np.concatenate([mark.x for mark in marks])),
        Scale.around(quantity, np.concatenate([mark.y for mark in marks])),
        marks,
    )


def _logarithmic_figure(findings: TracerFindings, curve: Curve) -> Picture:
    display = findings.display(curve)
    looks = _looks(findings, curve.tracer)
    marks = _marks(findings, curve, _model_lines(findings, curve, looks))
    excess = marks[0].y
    # Down to the lowest reading, but over more than one decade and at most four.
    peak = float(excess.max())
    lowest = float(np.clip(excess[excess > 0].min() / 2, peak * 1e-4, peak / 20))

    shown = "front" if findings.residence.pulse(curve).is_step else "tail"
    caption = f"The curve on a logarithmic axis, which shows the {shown}."
    if len(findings.fits.of(curve)) > 1:
        caption += " The selected model is bold."
    if hidden := int((excess <= 0).sum()):
        caption += f" Not shown: {counted(hidden, 'reading')} at or below the baseline."
    return plain_chart(
        caption,
        f"The breakthrough curve of {curve.name}, on a logarithmic axis.",
        Scale.around(time_label(display), np.concatenate([mark.x for mark in marks])),
        Scale(excess_label(display, washout=curve.washout), lowest, 2 * peak, log=True),
        marks,
    )


def _model_lines(findings: TracerFindings, curve: Curve, looks: dict[str, _Look]) -> list[Mark]:
    """The curve of each model that has a look, for the test itself and not for a scenario."""
    lines = []
    for run in findings.simulated.runs:
        is_of_the_curve = (run.tracer, run.station) == (curve.tracer, curve.station)
        if is_of_the_curve and run.model in looks and not run.scenario:
            look = looks[run.model]
            time, value = in_units(findings.display(curve), run.channel)
            label = model_label(run.model)
            lines.append(
                Mark(label, time, value, look.colour, dashes=look.dashes, width=look.width)
            )
            if look.colour == _SELECTED_LOOK.colour:
                lines += _path_lines(run, findings.display(curve))
    return lines


def _path_lines(run: Run, display: Display) -> list[Mark]:
    """What each parallel path adds to a model's curve, if it has any."""
    lines = []
    for position, (path, dashes) in enumerate(zip(run.paths, _PATH_DASHES, strict=False), 1):
        time, value = in_units(display, path)
        label = f"Path {position}"
        lines.append(Mark(label, time, value, palette.INK, dashes=dashes, width=_PATH_WIDTH))
    return lines


def _tail_line(findings: TracerFindings, curve: Curve) -> list[Mark]:
    pulse = findings.residence.pulse(curve)
    if not (pulse.tail.truncated and pulse.tail.rate):
        return []
    # Enough of the extension to show its slope, without dwarfing the readings.
    tail = pulse.extension.between(0, pulse.window[1] + 0.3 * np.ptp(pulse.excess.time))
    time, value = in_units(findings.display(curve), tail)
    return [Mark("Extrapolated tail", time, value, palette.PURPLE, dashes=_TAIL_DASHES)]


def _residuals_figure(findings: TracerFindings, curve: Curve) -> Picture:
    display = findings.display(curve)
    excess = findings.residence.pulse(curve).excess
    looks = _looks(findings, curve.tracer)
    marks = []
    # The selected model goes last, so that it lies on top.
    drawn = [fit for fit in findings.fits.of(curve) if fit.model in looks]
    for fit in sorted(drawn, key=lambda fit: fit.preferred):
        time, residuals = in_units(
            display, Series(fit.fitted.time, excess.value - fit.fitted.value)
        )
        look = looks[fit.model]
        marks.append(Mark(model_label(fit.model), time, residuals, look.colour, look.marker))
    every_residual = np.concatenate([[0.0], *(mark.y for mark in marks)])
    return plain_chart(
        "Residuals (readings − model). A good model leaves scatter without a pattern.",
        f"Residuals against time for {curve.name}.",
        Scale.around(time_label(display), marks[0].x),
        Scale.around(f"Residual ({display.concentration.name})", every_residual),
        marks,
        zero_line=True,
    )


def _looks(findings: TracerFindings, tracer: str) -> dict[str, _Look]:
    """For each model that is drawn. Each looks the same at all of a tracer's stations.

    Beside the selected model, only a few are drawn, as more would hide the readings. They are the
    simplest, which show what the selected one gains.
    """
    leads = {fit.model: fit.preferred for fit in findings.fits.fits if fit.tracer == tracer}
    others = [model for model in leads if not leads[model]]
    looks = {model: _SELECTED_LOOK for model in leads if leads[model]}
    return looks | dict(zip(others, _OTHER_LOOKS, strict=False))
