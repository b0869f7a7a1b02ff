"""Figures of several titled panels, on which what a paper reports can be marked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wetfate.core.csv_text import csv_text
from wetfate.report.charts import Axis, Trace, draw_traces, trace_rows
from wetfate.report.figure_data import Row
from wetfate.report.palette import INK
from wetfate.report.plotting import literal, wide_picture, without_mathematics
from wetfate.report.render import Picture

Extent = float | tuple[float, float] | None

_PANEL_HEIGHT = 2.9  # inches
_LEGEND_HEIGHT = 0.5
_LEGEND_WIDTH = 120  # characters
_LEGEND_KEY_WIDTH = 8  # characters, for a label's line or marker
_RULE_DASHES = (":", "--", "-.")
_MARKERS = "DP*X"


@dataclass(frozen=True)
class Reported:
    """What a paper's text says of its measurements, in SI. It is drawn in black.

    With `x` and `y` it is a marker, on which a (low, high) pair gives a bar. With only one of
    them it is a rule across the panel, or for a pair a shaded strip.
    """

    label: str
    x: Extent = None
    y: Extent = None


@dataclass(frozen=True)
class Panel:
    """One titled pair of axes. With `downward`, x runs down the page, as depth does."""

    title: str
    x: Axis
    y: Axis
    traces: Sequence[Trace]
    reported: Sequence[Reported] = ()
    downward: bool = False
    places: Mapping[str, float] = field(default_factory=dict)  # names along x, such as stations
    remark: str = ""  # a few words in the upper right corner


def panel_chart(
    caption: str,
    panels: Sequence[Panel],
    *,
    number: str = "",
    columns: int = 3,
    same_scale: bool = False,
    panel_height: float = _PANEL_HEIGHT,
) -> Picture:
    """A wide picture of panels under one legend, which lists each label once.

    Give a series the same `colour` in every panel. With `same_scale`, the panels share both axes.
    """
    columns = min(columns, len(panels))
    rows = ceil(len(panels) / columns)

    def draw(figure: Figure) -> str:
        grid = figure.subplots(rows, columns, squeeze=False, sharex=same_scale, sharey=same_scale)
        marks = list(dict.fromkeys(mark.label for panel in panels for mark in panel.reported))
        for axes, panel in zip(grid.flat, panels, strict=False):
            _draw_panel(axes, panel, marks)
        for axes in grid.flat[len(panels) :]:
            axes.remove()
        if same_scale:
            _fit_shared_axes(figure, panels[0])
        for axes, panel in zip(grid.flat, panels, strict=False):
            _set_title(axes, panel)
        _add_legend(figure, panels)
        header = ["panel", "series", "across", "up", "axis across", "axis up"]
        return csv_text(header, [row for panel in panels for row in _rows(panel)], digits=6)

    alt = " ".join(f"{panel.title}: {panel.y.label} against {panel.x.label}." for panel in panels)
    height = _LEGEND_HEIGHT + rows * panel_height
    return replace(wide_picture(draw, caption, alt, height), number=number)


def _draw_panel(axes: Axes, panel: Panel, marks: list[str]) -> None:
    # The marks come first, since drawing the traces fixes the limits of the axes.
    for mark in panel.reported:
        _draw_reported(axes, mark, panel, marks.index(mark.label))
    draw_traces(axes, panel.x, panel.y, panel.traces, downward=panel.downward)
    if panel.places:
        names = axes.secondary_yaxis("right") if panel.downward else axes.secondary_xaxis("top")
        along = [place / panel.x.size for place in panel.places.values()]
        names.set_ticks(along, list(map(without_mathematics, panel.places)), fontsize=8)
    if panel.remark:
        remark = without_mathematics(panel.remark)
        axes.text(0.98, 0.97, remark, transform=axes.transAxes, ha="right", va="top", fontsize=8)


def _set_title(axes: Axes, panel: Panel) -> None:
    """Title a panel. Finding room for a title is slow, and needed only if something is on top."""
    formatter = axes.yaxis.get_major_formatter()
    formatter.set_locs(list(axes.get_yticks()))
    height = None if panel.places or formatter.get_offset() else 1.0
    title = without_mathematics(panel.title)
    axes.set_title(title, loc="left", y=height, fontsize=10, fontweight="bold")


def _fit_shared_axes(figure: Figure, panel: Panel) -> None:
    """Widen the limits, which the first panel set, to hold what every panel shows."""
    across, up = (panel.y, panel.x) if panel.downward else (panel.x, panel.y)
    for axes in figure.axes:
        axes.tick_params(labelbottom=True, labelleft=True)
    first = figure.axes[0]
    first.yaxis.set_inverted(False)
    first.autoscale()
    first.set_xlim(*across.limits)
    first.set_ylim(*up.limits)
    first.yaxis.set_inverted(panel.downward)


def _on_the_page(mark: Reported, panel: Panel) -> tuple[list[float], list[float]]:
    """Its ends across the page and up it, in the units of the axes: none, one or two of each."""
    x = [] if mark.x is None else (np.atleast_1d(mark.x) / panel.x.size).tolist()
    y = [] if mark.y is None else (np.atleast_1d(mark.y) / panel.y.size).tolist()
    return (y, x) if panel.downward else (x, y)


def _draw_reported(axes: Axes, mark: Reported, panel: Panel, style_index: int) -> None:
    across, up = _on_the_page(mark, panel)
    style: dict[str, Any] = {"color": INK, "label": without_mathematics(mark.label)}
    if across and up:
        middle = float(np.mean(across)), float(np.mean(up))
        axes.plot([across[0], across[-1]], [middle[1]] * 2, color=INK, linewidth=1)
        axes.plot([middle[0]] * 2, [up[0], up[-1]], color=INK, linewidth=1)
        marker = _MARKERS[style_index % len(_MARKERS)]
        axes.plot(*middle, marker, markerfacecolor="white", markersize=6, zorder=5, **style)
    elif len(across or up) == 2:
        strip = axes.axvspan if across else axes.axhspan
        strip(*(across or up), alpha=0.13, linewidth=0, **style)
    else:
        rule = axes.axvline if across else axes.axhline
        dashes = _RULE_DASHES[style_index % len(_RULE_DASHES)]
        rule((across or up)[0], linewidth=1.1, linestyle=dashes, **style)


def _add_legend(figure: Figure, panels: Sequence[Panel]) -> None:
    # A wide figure has room for the labels that a single chart cuts short.
    in_full = {
        literal(trace.label): without_mathematics(trace.label)
        for panel in panels
        for trace in panel.traces
    }
    handles: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            handles.setdefault(in_full.get(label, label), handle)
    if handles:
        widths = [len(label) + _LEGEND_KEY_WIDTH for label in handles]
        columns = len(widths) if sum(widths) <= _LEGEND_WIDTH else _LEGEND_WIDTH // max(widths) or 1
        figure.legend(handles.values(), handles, loc="outside upper center", ncols=columns)


def _rows(panel: Panel) -> list[Row]:
    rows = trace_rows(panel.x, panel.y, panel.traces, downward=panel.downward)
    for mark in panel.reported:
        across, up = _on_the_page(mark, panel)
        rows += [[mark.label, x, y] for x in across or [np.nan] for y in up or [np.nan]]
    axes = (panel.y, panel.x) if panel.downward else (panel.x, panel.y)
    return [[panel.title, *row, axes[0].label, axes[1].label] for row in rows]
