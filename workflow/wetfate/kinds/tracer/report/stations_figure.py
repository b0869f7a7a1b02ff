"""The breakthrough curves of a tracer at several stations, on one pair of axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.report.axes import DASHED, every_nth, excess_label, in_units, time_label
from wetfate.kinds.tracer.report.findings import TracerFindings
from wetfate.report import palette
from wetfate.report.display import labelled
from wetfate.report.plain_chart import Mark, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

_MOST_POINTS = 2000  # of one line, which is several to each point of the page
# The colour and the dashes of each line. Further stations go in another figure.
_LOOKS = (
    (palette.BLUE, ()),
    (palette.VERMILION, DASHED),
    (palette.GREEN, ()),
    (palette.ORANGE, DASHED),
    (palette.PURPLE, ()),
    (palette.SKY, DASHED),
)


def stations_figures(findings: TracerFindings) -> Iterator[Picture]:
    """The figures of each tracer that has several stations in one unit, going downstream."""
    for tracer in findings.test.tracers:
        curves = findings.test.downstream_order(tracer)
        if len(curves) < 2 or len({curve.readings.unit for curve in curves}) > 1:
            continue
        for first in range(0, len(curves), len(_LOOKS)):
            group = curves[first : first + len(_LOOKS)]
            ends = dict.fromkeys([group[0].station, group[-1].station])
            where = "every station" if len(group) == len(curves) else " to ".join(ends)
            name = f"stations {tracer} from {group[0].station}" if first else f"stations {tracer}"
            yield replace(_stations_figure(findings, group, where), name=name)


def _stations_figure(findings: TracerFindings, curves: Sequence[Curve], where: str) -> Picture:
    display = findings.display(curves[0])
    marks = []
    for curve, (colour, dashes) in zip(curves, _LOOKS, strict=False):
        time, excess = in_units(
            display, every_nth(findings.residence.pulse(curve).excess, _MOST_POINTS)
        )
        label = labelled(curve.station, synthetic=curve.synthetic)
        marks.append(Mark(label, time, excess, colour, dashes=dashes))
    kind = "Synthetic curves" if any(x.synthetic for x in curves) else "Breakthrough curves"
    subject = f"{kind} of {curves[0].tracer} at {where}"
    quantity = excess_label(display, washout=curves[0].washout)
    return plain_chart(
        f"{subject}.",
        f"{subject}: concentration against time.",
        Scale.around(time_label(display), np.concatenate([mark.x for mark in marks])),
        Scale.around(quantity, np.concatenate([mark.y for mark in marks])),
        marks,
    )
