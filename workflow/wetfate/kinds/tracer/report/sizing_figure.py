"""The figure of a forecast with a target: the outflow concentration against the area."""

from dataclasses import replace
from math import isfinite

import numpy as np

from wetfate.core.records import Estimate
from wetfate.kinds.tracer.records.results import OutletBySize
from wetfate.kinds.tracer.report.axes import (
    DASHED,
)
from wetfate.report import palette
from wetfate.report.display import Display, capitalized, is_doubtful
from wetfate.report.plain_chart import Mark, Shade, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale


def sizing_figure(
    curve: OutletBySize, title: str, target: float, required: Estimate, display: Display
) -> Picture:
    """The outlet at each size, with the target, the present size and the `required` factor."""
    unit = display.unit("outlet_concentration")
    size, label, present = "residence time", "Residence time, over the present", 1.0
    if curve.area:
        area_unit = display.unit("smallest_area")
        size, label, present = "area", f"Area ({area_unit.name})", curve.area / area_unit.size
    line = curve.outlet_by_size
    across = present * line.x
    up = line.value / unit.size
    end = float(across[-1])
    level = np.full(2, target / unit.size)
    now = line.at(np.ones(1)) / unit.size
    marks = [
        Mark("Forecast", across, up, palette.BLUE, width=palette.BOLD_WIDTH),
        Mark("Target", np.array([0, end]), level, palette.VERMILION, dashes=DASHED),
        Mark("Present", np.array([present]), now, marker="square"),
    ]
    caption = f"{capitalized(title)} in the outflow against {size}, at the same inflow and depth."
    shade = None
    if isfinite(required.value):
        marks.append(
            Mark("Required", np.array([present * required.value]), level[:1], marker="dot")
        )
    if isfinite(required.low + required.high):
        name = "Range (doubtful)" if is_doubtful(required) else "95 % CI"
        shade = Shade(name, present * required.low, min(present * required.high, end), palette.SKY)
    picture = plain_chart(
        caption,
        f"{capitalized(title)} in the outflow against {size}, with the target.",
        Scale(label, 0, end),
        Scale(f"Outflow ({unit.name})", 0, 1.08 * max(up.max(), level[0])),
        marks,
        shade=shade,
    )
    return replace(picture, name=f"outflow against {size} {curve.compound}")
